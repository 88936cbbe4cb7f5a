// Gives a reverse block the values of its forward block: each is stored or computed again, whichever costs least in all.
import { Builder, newVar } from '../ir/build.ts';
import { isPure } from '../ir/effects.ts';
import { BOOLEAN, isOnly, NUMBER } from '../ir/kinds.ts';
import type { Atom, Block, Site, Stmt, Var } from '../ir/types.ts';
import { copyBlock, forEachStmt, forEachUse, someStmt, substitute } from '../ir/walk.ts';
import { Network } from './min-cut.ts';

/** Costs, where an addition is 4. */
const STORE_NUMBER = 24, STORE_OTHER = 60, ARITHMETIC = 4, READ = 6, DIVISION = 16, CALL = 120, NEVER = 1e9;

const FREE = new Set(['number', 'plus', 'negate', 'orZero']), CHEAP_MATH = /^Math\.(abs|floor|ceil|trunc|sign|min|max|imul|fround|clz32)$/;

function costOf(stmt: Stmt): number {
  if (stmt.op === 'if') return stmt.blocks.reduce((total, { body }) => body.reduce((sum, inner) => sum + costOf(inner) / 2, total), ARITHMETIC);
  if (stmt.op !== 'prim') return stmt.op === 'native' && stmt.name.startsWith('present') ? 1 : READ;
  const { name, args: [, exponent] } = stmt;
  if (name === '/' || name === 'Math.sqrt') return DIVISION;
  if ((name === '**' || name === 'Math.pow') && exponent.type === 'const' && exponent.value === 2) return ARITHMETIC;
  return FREE.has(name) ? 1 : name === '**' || name === '%' || (name.startsWith('Math.') && !CHEAP_MATH.test(name)) ? CALL : ARITHMETIC;
}

export interface Plan {
  /** The reads that may be repeated. Unset to store every value. */
  stable: Set<Stmt> | undefined;
  /** Statements that only the reverse sweep needs, which cost the same in either. */
  extra: Set<Stmt>;
}

/** The variables that a block defines itself. */
export const ownVariables = (block: Block, params: Var[]): Set<Atom> => new Set([...params, ...block.body.flatMap(({ results }) => results)]);

export function neededFrom(own: Set<Atom>, reverse: Block): Var[] {
  const needed = new Set<Var>();
  forEachUse(reverse, (variable) => { if (own.has(variable)) needed.add(variable); });
  return [...needed];
}

function choose(needed: Var[], own: Set<Atom>, sources: Map<Atom, Stmt>, { stable, extra }: Plan): { stored: Var[]; repeated: Set<Stmt> } {
  const isFixed = (stmt: Stmt): boolean => isPure(stmt) || stable!.has(stmt) || stmt.op === 'if';
  const canRepeat = (stmt: Stmt | undefined): stmt is Stmt => !!stable && stmt?.results.length === 1 && isFixed(stmt) && !stmt.blocks.some((arm) => someStmt(arm, (inner) => !isFixed(inner)));
  const network = new Network(), nodes = new Map<Var, [made: number, held: number]>();
  const nodeOf = (variable: Var): number => (nodes.get(variable) ?? nodes.set(variable, [network.addNode(), network.addNode()]).get(variable)!)[1];
  for (const variable of needed) network.addEdge(nodeOf(variable), 1, NEVER);
  for (const [variable, [made, held]] of nodes) {
    const source = sources.get(variable), repeats = canRepeat(source);
    network.addEdge(made, held, isOnly(variable, NUMBER | BOOLEAN) ? STORE_NUMBER : STORE_OTHER);
    network.addEdge(0, made, !repeats ? NEVER : extra.has(source) ? 0 : costOf(source));
    if (repeats) for (const operand of neededFrom(own, { params: [], body: [source], yields: [] })) network.addEdge(nodeOf(operand), made, NEVER);
  }
  const isLate = network.sinkSide(), all = [...nodes];
  return {
    stored: all.filter(([, [made, held]]) => !isLate(made) && isLate(held)).map(([variable]) => variable),
    repeated: new Set(all.filter(([, [made]]) => isLate(made)).map(([variable]) => sources.get(variable)!)),
  };
}

/** Ends `forward` with a push, and starts `reverse` with the matching pop and what is computed again. */
export function connect(forward: Block, params: Var[], reverse: Block, plan: Plan, site: Site): void {
  const own = ownVariables(forward, params), needed = neededFrom(own, reverse);
  if (!needed.length) return;
  const { stored, repeated } = choose(needed, own, new Map(forward.body.flatMap((stmt) => stmt.results.map((result) => [result, stmt]))), plan);
  const renamed = new Map<Atom, Atom>(stored.map((variable) => [variable, newVar(variable.name, variable.kind)])), b = new Builder(site);
  const again = copyBlock({ params: [], body: forward.body.filter((stmt) => repeated.has(stmt)), yields: [] }, renamed);
  // An operand has been checked once already.
  forEachStmt(again, (stmt) => { if (stmt.op === 'prim' && stmt.name === 'number') Object.assign(stmt, { name: 'plus', args: [stmt.args[0]] }); });
  if (stored.length) {
    const kinds = stored.map(({ kind }) => kind);
    forward.body.push(new Builder(site).emit({ op: 'push', kinds }, stored));
    b.emit({ op: 'pop', kinds }, [], stored.map((variable) => renamed.get(variable) as Var));
  }
  substitute(reverse, (atom) => renamed.get(atom) ?? atom);
  reverse.body = [...b.body, ...again.body, ...reverse.body];
}
