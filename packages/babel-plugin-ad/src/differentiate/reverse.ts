// The reverse half of the adjoint mode. It changes nothing but shadows, so the forward sweep's effects stand.
import type { Uses } from '../analyse/uses.ts';
import { Builder, constant, newVar, ONE, UNSET, ZERO } from '../ir/build.ts';
import { BOOLEAN, kindOf, NUMBER } from '../ir/kinds.ts';
import type { Atom, Block, Fn, Site, Stmt, StmtOf, Var } from '../ir/types.ts';
import { substitute } from '../ir/walk.ts';
import { hasAdjoint } from '../rules/formulas.ts';
import { countDown, countersOf } from './counters.ts';
import { Appender, expressionsIn, slopesOf } from './expressions.ts';
import { isFused } from './fusion.ts';
import { followSchedule } from './replay.ts';
import { connect, neededFrom, type Plan } from './tape.ts';
import { type Multiplication, product, sum, type Term, termOf, valueOf } from './terms.ts';

const adjointVar = ({ name }: Var): Var => newVar(name && `d_${name}`, NUMBER);

/** The results of a function that may be numbers with adjoints: not whether it threw, nor the shadows after those. */
const seededIn = <Item>({ catching, block: { yields } }: Fn, results: Item[]): Item[] =>
  results.filter((_, i) => i === 0 || (catching && i === 2) || hasAdjoint(yields[i]));

/** The reverse of one block, while it is being built. */
class Sweep {
  readonly b: Builder;
  /** What this block has added to each adjoint. At its end, only variables from further out are left. */
  readonly adjoints = new Map<Var, Term>();
  /** It runs in the same scope as its forward block, and so needs no tape. */
  readonly local: boolean;

  constructor(site: Site, local: boolean) {
    this.b = new Builder(site);
    this.local = local;
  }

  add(atom: Atom, term: Term | undefined): void {
    if (term?.factor && hasAdjoint(atom)) this.adjoints.set(atom as Var, sum(this.b, this.adjoints.get(atom as Var), term));
  }

  take(variable: Var): Term | undefined {
    const term = this.adjoints.get(variable);
    this.adjoints.delete(variable);
    return term;
  }

  value(variable: Var): Atom {
    return valueOf(this.b, this.take(variable));
  }

  finish(yields: Atom[]): Block {
    return { params: [], body: this.b.body, yields };
  }
}

export class Reverser {
  readonly #uses: Uses;
  readonly #fused: Map<Stmt, (Atom | undefined)[]>;
  readonly #plan: Plan;
  readonly #multiplication: Multiplication;
  readonly #reverses = new Map<Fn, Fn>();

  constructor(uses: Uses, fused: Map<Stmt, (Atom | undefined)[]>, stable: Plan['stable'], multiplication: Multiplication) {
    this.#multiplication = multiplication;
    this.#uses = uses;
    this.#fused = fused;
    this.#plan = { stable, extra: new Set() };
  }

  /** Makes `fn` record, and returns its reverse, which takes the adjoints of its value and of what it throws, and gives those of its parameters. */
  reverseOf(fn: Fn): Fn {
    const known = this.#reverses.get(fn);
    if (known) return known;
    const seeds = seededIn(fn, fn.block.yields).map(() => newVar('seed', NUMBER)), numbers = fn.block.params.filter(hasAdjoint);
    const reverse: Fn = { ...fn, name: `${fn.name}Back`, catching: false, block: { params: seeds, body: [], yields: numbers } };
    this.#reverses.set(fn, reverse);
    const positions = seededIn(fn, [...fn.block.yields.keys()]), terms = fn.block.yields.map((_, i) => (positions.includes(i) ? termOf(seeds[positions.indexOf(i)]) : undefined));
    const sweep = this.#sweep(fn.block, terms, false, fn.site), block = sweep.finish(numbers.map((param) => sweep.value(param)));
    connect(fn.block, fn.block.params, block, this.#plan, fn.site);
    reverse.block = { ...block, params: seeds };
    return reverse;
  }

  /** Appends the reverse sweep of `fn` to its forward one. */
  appendReverse(fn: Fn): void {
    const sweep = this.#sweep(fn.block, [{ factor: 1 }], true, fn.site);
    fn.block.body = [...fn.block.body, ...sweep.b.body];
  }

  #sweep(block: Block, seeds: (Term | undefined)[], local: boolean, site: Site): Sweep {
    const sweep = new Sweep(site, local);
    if (block.body.some(({ op }) => op === 'throw')) return sweep;
    const expressions = expressionsIn(block, this.#uses), appender = new Appender(block, site);
    seeds.forEach((seed, i) => sweep.add(block.yields[i], seed));
    for (const stmt of block.body.toReversed()) {
      const seed = expressions.has(stmt) ? sweep.take(stmt.results[0]) : undefined;
      sweep.b.site = stmt.site;
      if (seed) for (const [operand, slope] of slopesOf(appender, expressions.get(stmt)!)) sweep.add(operand, product(sweep.b, seed, slope, this.#multiplication));
      else this.#statement(stmt, sweep, appender);
    }
    if (sweep.adjoints.size) for (const { results } of block.body) for (const result of results) sweep.take(result);
    for (const stmt of appender.body) this.#plan.extra.add(stmt);
    block.body = [...block.body.filter(({ op }) => op !== 'replay'), ...appender.body];
    return sweep;
  }

  #statement(stmt: Stmt, sweep: Sweep, appender: Builder): void {
    const { b } = sweep, { args, results: [result], shadow, slot } = stmt;
    if (stmt.op === 'if') return this.#branch(stmt, sweep, appender);
    if (stmt.op === 'replay') return this.#replay(stmt, sweep);
    if (stmt.op === 'loop') return stmt.facts?.untaped ? undefined : isFused(stmt, this.#fused) ? this.#fusedLoop(stmt, sweep) : this.#loop(stmt, sweep);
    if (stmt.op === 'invoke' && stmt.fn.active) return this.#invoke(stmt, sweep);
    if (stmt.op === 'native' && (stmt.name === 'callForward' || stmt.name === 'hostForward')) return void b.native('callReverse', sweep.value(slot as Var));
    if (!stmt.facts?.active || !shadow) return;
    const takeCell = (atom: Atom, key: Atom): void => { if (hasAdjoint(atom)) sweep.add(atom, termOf(b.native('numberIn', shadow, key))); };
    if (stmt.op === 'native') b.native('planReverse', result, shadow);
    else if (stmt.op === 'load' && sweep.adjoints.has(result)) {
      // In a replay, the store that opens the cell may be part of an earlier step, which is yet to be taped.
      if (stmt.facts.stage && stmt.facts.local) b.native('fillCell', shadow, slot!);
      b.native('accumulate', shadow, slot!, sweep.value(result));
    } else if (stmt.op === 'make') stmt.keys.forEach((key, i) => takeCell(args[i], constant(stmt.shape === 'array' ? i : key)));
    else if (stmt.op === 'store') {
      takeCell(args[2], slot!);
      b.native('setCell', shadow, slot!, ZERO);
    }
  }

  #invoke({ fn, args, results }: StmtOf<'invoke'>, sweep: Sweep): void {
    const numbers = args.filter((_, i) => hasAdjoint(fn.block.params[i])), adjoints = numbers.map(() => newVar('', NUMBER));
    sweep.b.emit({ op: 'invoke', fn: this.reverseOf(fn) }, seededIn(fn, results).map((result) => sweep.value(result)), adjoints);
    numbers.forEach((arg, i) => sweep.add(arg, termOf(adjoints[i])));
  }

  #branch(stmt: Stmt, sweep: Sweep, appender: Builder): void {
    const { b, local } = sweep, seeds = stmt.results.map((result) => sweep.take(result));
    const arms = stmt.blocks.map((arm) => this.#sweep(arm, seeds, local, stmt.site));
    const changed = [...new Set(arms.flatMap(({ adjoints }) => [...adjoints.keys()]))].filter((variable) => {
      const [x, y] = arms.map(({ adjoints }) => adjoints.get(variable));
      // A total that both arms only add to gets the same adjoint either way.
      const isCommon = x && y && x.factor === y.factor && x.atom === y.atom;
      if (isCommon) sweep.add(variable, x);
      return !isCommon;
    });
    if (!changed.length && arms.every((arm) => !arm.b.body.length)) return;
    const blocks = arms.map((arm) => arm.finish(changed.map((variable) => arm.value(variable)))), results = changed.map(adjointVar);
    blocks.forEach((block, i) => (local ? this.#passOut(stmt, i, block) : connect(stmt.blocks[i], [], block, this.#plan, stmt.site)));
    const [test] = stmt.args, isBoolean = kindOf(test) === BOOLEAN;
    b.emit({ op: 'if' }, [isBoolean ? test : appender.prim('!', test)], results, isBoolean ? blocks : blocks.toReversed());
    changed.forEach((variable, i) => sweep.add(variable, termOf(results[i])));
  }

  /** Makes what the reverse of an arm needs results of the branch. */
  #passOut(branch: Stmt, index: number, reverse: Block): void {
    const needed = neededFrom([], branch.blocks[index], reverse), results = new Map<Atom, Var>(needed.map((variable) => [variable, newVar(variable.name, variable.kind)]));
    branch.blocks.forEach((arm, i) => { arm.yields = [...arm.yields, ...(i === index ? needed : needed.map(() => UNSET))]; });
    branch.results = [...branch.results, ...results.values()];
    substitute(reverse, (atom) => results.get(atom) ?? atom);
  }

  #loop(stmt: Stmt, sweep: Sweep): void {
    const { args, results, blocks: [{ params }, body], site } = stmt, carried = params.flatMap((param, i) => (hasAdjoint(param) ? i : []));
    const seeds = params.map((param) => (hasAdjoint(param) ? adjointVar(param) : undefined)), inner = this.#sweep(body, seeds.map((seed) => seed && termOf(seed)), false, site);
    if (!carried.length && !inner.b.body.length && !inner.adjoints.size) return;
    const next = carried.map((i) => inner.value(params[i])), [outer, totals, sums] = this.#totals(inner), block = inner.finish([...next, ...sums]);
    const counters = countersOf(stmt), starts = [...carried.map((i) => sweep.value(results[i])), ...totals.map(() => ZERO)];
    connect(body, params.filter((param) => !counters.some((counter) => counter.param === param)), block, this.#plan, site);
    const ends = countDown(sweep.b, counters, [...carried.map((i) => seeds[i]!), ...totals], starts, block);
    [...carried.map((i) => args[i]), ...outer].forEach((atom, i) => sweep.add(atom, termOf(ends[i])));
  }

  #fusedLoop(stmt: Stmt, sweep: Sweep): void {
    const { args, results, blocks: [head, body] } = stmt, scaled = stmt.facts?.scaled;
    const inner = this.#sweep(body, (this.#fused.get(stmt) ?? results.map((_, i) => (i === scaled ? ONE : undefined))).map((seed) => seed && termOf(seed)), true, stmt.site);
    for (const param of head.params) inner.take(param);
    const [outer, totals, sums] = this.#totals(inner), ends = outer.map(adjointVar);
    [stmt.args, stmt.results, head.params] = [[...args, ...totals.map(() => ZERO)], [...results, ...ends], [...head.params, ...totals]];
    [body.body, body.yields] = [[...body.body, ...inner.b.body], [...body.yields, ...sums]];
    const adjoints = results.map((result) => sweep.take(result)), scale = scaled === undefined ? { factor: 1 } : adjoints[scaled];
    adjoints.forEach((adjoint, i) => sweep.add(args[i], adjoint));
    outer.forEach((variable, i) => sweep.add(variable, scale && product(sweep.b, scale, termOf(ends[i]), 'times')));
  }

  #replay(stmt: Stmt, sweep: Sweep): void {
    const [, taped] = stmt.blocks, { params } = taped, args = stmt.args.slice(3), results = args.slice(params.length) as Var[];
    const carried = params.flatMap((param, i) => (hasAdjoint(param) ? i : [])), seeds = params.map((param) => (hasAdjoint(param) ? adjointVar(param) : undefined));
    const inner = this.#sweep(taped, seeds.map((seed) => seed && termOf(seed)), true, stmt.site), next = carried.map((i) => inner.value(params[i]));
    const [outer, totals, sums] = this.#totals(inner), starts = [...carried.map((i) => sweep.value(results[i])), ...totals.map(() => ZERO)];
    const ends = followSchedule(sweep.b, stmt, [...carried.map((i) => seeds[i]!), ...totals], starts, inner.finish([...next, ...sums]));
    [...carried.map((i) => args[i]), ...outer].forEach((atom, i) => sweep.add(atom, termOf(ends[i])));
  }

  /** A running total for each variable from outside a loop that an iteration adds to. */
  #totals(inner: Sweep): [outer: Var[], totals: Var[], sums: Atom[]] {
    const outer = [...inner.adjoints.keys()], totals = outer.map(adjointVar);
    return [outer, totals, outer.map((variable, i) => valueOf(inner.b, sum(inner.b, termOf(totals[i]), inner.take(variable)!)))];
  }
}
