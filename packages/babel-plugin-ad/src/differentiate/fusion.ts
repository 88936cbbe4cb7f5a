// Finds the loops that only add terms to a total whose adjoint is known beforehand. Each iteration of one
// is swept back as soon as it has run, so its values never reach the tape.
import { stableReads } from '../analyse/stability.ts';
import { Uses } from '../analyse/uses.ts';
import { isLinked } from '../checkpoint/unfold.ts';
import { Builder, ONE } from '../ir/build.ts';
import { clobbers, writesMemory } from '../ir/effects.ts';
import { INTEGER, NULLISH } from '../ir/kinds.ts';
import type { Atom, Block, Fn, Stmt, StmtOf } from '../ir/types.ts';
import { forEachStmt, forEachStmtIn, someStmt, someStmtUnder, throws } from '../ir/walk.ts';
import { hasAdjoint } from '../rules/formulas.ts';

/** How a number reaches a yield of its block, when it does so in one linear way. */
interface Path {
  index: number;
  steps: [operator: string, ...operand: Atom[]][];
}

function stepThrough(stmt: Stmt, atom: Atom): Path['steps'] | undefined {
  if (stmt.op !== 'prim') return undefined;
  const [first, second] = stmt.args, other = first === atom ? second : first;
  switch (stmt.name) {
    case '+': case 'plus': case 'number': case 'orZero': return [];
    case '-': case 'negate': return stmt.name === '-' && first === atom ? [] : [['negate']];
    case '*': case '/': return hasAdjoint(other) || (stmt.name === '/' && first !== atom) ? undefined : [[stmt.name, other]];
    default: return undefined;
  }
}

class Fuser {
  /** For each fused loop, the adjoint of each of its results. */
  readonly fused = new Map<Stmt, (Atom | undefined)[]>();
  readonly #root: Fn;
  readonly #uses: Uses;
  #unchanged: Set<Stmt> | undefined;

  constructor(root: Fn, uses: Uses) {
    this.#root = root;
    this.#uses = uses;
  }

  /** `seeds` are the adjoints of the block's yields, where they are known before it runs. */
  plan(block: Block, seeds: (Atom | undefined)[]): void {
    const body = block.body;
    block.body = body.flatMap((stmt, position) => {
      if (!stmt.blocks.length || !(stmt.op === 'loop' || stmt.blocks.some((arm) => someStmt(arm, ({ op }) => op === 'loop'))) || !stmt.results.some(hasAdjoint)) return stmt;
      const b = new Builder(stmt.site), early = this.#early(b, body.slice(position));
      const known = stmt.results.map((result) => {
        const path = hasAdjoint(result) ? this.#follow(result, block) : undefined;
        return path?.steps.reduce<Atom | undefined>((seed, [operator, ...operand]) => {
          const operands = operand.map(early);
          return seed && operands.every(Boolean) ? b.prim(operator, seed, ...(operands as Atom[])) : undefined;
        }, seeds[path.index]);
      });
      if (stmt.op === 'if') for (const arm of stmt.blocks) this.plan(arm, known);
      else if (stmt.results.every((result, i) => !hasAdjoint(result) || (known[i] && this.#accumulates(stmt, i))) && this.#isIndependent(stmt, true)) {
        this.fused.set(stmt, known);
        this.plan(stmt.blocks[1], known);
      }
      return [...b.body, stmt];
    });
  }

  /** Computes a value before the statements `ahead`, if they cannot change it. */
  #early(b: Builder, ahead: Stmt[]): (atom: Atom) => Atom | undefined {
    const early = (atom: Atom): Atom | undefined => {
      const position = ahead.findIndex(({ results }) => results.includes(atom as never)), source = ahead[position];
      if (!source) return atom;
      const isSize = source.op === 'load' && source.results[0].kind === (INTEGER | NULLISH) && this.#keepsSize(source, ahead.slice(0, position));
      const args = source.op === 'prim' || isSize ? source.args.map(early) : [undefined];
      if (!args.every(Boolean)) return undefined;
      return source.op === 'prim' ? b.prim(source.name, ...(args as Atom[])) : b.load(args[0]!, args[1]!, { plain: true, optional: true });
    };
    return early;
  }

  /** A list that has a size runs no code as it is gone through. */
  #keepsSize(size: Stmt, between: Stmt[]): boolean {
    const [list] = size.args, iterated = new Set<Atom>();
    forEachStmt(this.#root.block, (stmt) => { if (stmt.op === 'native' && stmt.name === 'listOf' && stmt.args[0] === list) iterated.add(list).add(stmt.results[0]); });
    const mayChange = (stmt: Stmt): boolean => {
      const iterates = stmt.op === 'native' && !stmt.facts?.field && iterated.has(stmt.args[0]);
      return writesMemory(stmt) && !iterates && clobbers(stmt, size);
    };
    return !someStmt({ params: [], body: between, yields: [] }, mayChange);
  }

  #follow(start: Atom, block: Block): Path | undefined {
    const steps: Path['steps'] = [];
    for (let atom = start; ;) {
      const [user, ...others] = this.#uses.within(atom, block);
      if (!user || others.some((other) => other !== user || !('op' in user) || user.op !== 'if')) return undefined;
      if (!('op' in user)) return { index: block.yields.indexOf(atom), steps };
      const index = user.op === 'if' ? this.#throughBranches(atom, user) : user.op === 'loop' ? user.args.indexOf(atom) : 0;
      const step = user.blocks.length ? (index >= 0 && (user.op === 'if' || this.#accumulates(user, index)) ? [] : undefined) : stepThrough(user, atom);
      if (!step) return undefined;
      steps.push(...step);
      atom = user.results[index];
    }
  }

  #throughBranches(atom: Atom, { blocks }: Stmt): number {
    const [first, second = first] = blocks.filter((arm) => !throws(arm)).map((arm) => this.#follow(atom, arm) ?? { index: -1, steps: [] });
    return first && first.index === second.index && !first.steps.length && !second.steps.length ? first.index : -1;
  }

  #accumulates({ blocks: [{ params }, body] }: Stmt, index: number): boolean {
    const path = this.#follow(params[index], body);
    return path?.index === index && !path.steps.length;
  }

  /** No derivative passes from one iteration to another through memory. With `readsOlder`, it may read what is never overwritten later. */
  #isIndependent({ blocks: [{ params }, body] }: Stmt, readsOlder: boolean): boolean {
    const made = new Set<number>(), isUnchanged = (load: Stmt): boolean => (this.#unchanged ??= stableReads(this.#root, new Set(), ({ op }) => op === 'store')).has(load);
    forEachStmt(body, ({ facts }) => { if (facts?.made !== undefined) made.add(facts.made); });
    const depends = (stmt: Stmt): boolean => !!stmt.facts?.active && (stmt.op === 'call'
      || ((stmt.op === 'load' || stmt.op === 'store') && !stmt.facts.objects?.every((id) => made.has(id)) && (stmt.op === 'store' || !readsOlder || !isUnchanged(stmt))));
    return !someStmtUnder(body, depends) && params.every((param) => !param.active?.shadow || hasAdjoint(param));
  }

  /** A loop with one total and no derivatives in older objects can be swept with a seed of 1, and scaled later. */
  planScaled(loop: StmtOf<'loop'>): void {
    const [index, second] = loop.results.flatMap((result, i) => (hasAdjoint(result) ? i : [])), tag = loop.directive?.tag;
    if (index === undefined || second !== undefined || this.fused.has(loop)) return;
    // The result of a function that runs once need not be a total, so long as it starts as a constant.
    const runsOnce = tag === 'preaccumulate' && !hasAdjoint(loop.args[index]);
    const fits = runsOnce ? !loop.results[index].active!.shadow || !someStmtUnder(loop.blocks[1], ({ facts }) => facts?.made !== undefined) : this.#accumulates(loop, index);
    if (fits && this.#isIndependent(loop, false)) loop.facts = { ...loop.facts, scaled: index };
  }
}

/** `seeded` says that the result's adjoint is 1, and that the reverse sweep follows at once. */
export function planFusion(root: Fn, seeded: boolean): Map<Stmt, (Atom | undefined)[]> {
  const fuser = new Fuser(root, new Uses(root));
  if (seeded && !someStmtUnder(root.block, isLinked)) fuser.plan(root.block, [ONE]);
  forEachStmtIn(root, (stmt) => { if (stmt.op === 'loop') fuser.planScaled(stmt); });
  return fuser.fused;
}

/** Whether each iteration of a loop is swept back as soon as it has run. */
export const isFused = (loop: Stmt, seeds: Map<Stmt, unknown>): boolean => seeds.has(loop) || loop.facts?.scaled !== undefined;
