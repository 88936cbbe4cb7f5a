// Gives a reverse block the values of its forward block: each is stored or computed again, whichever costs least in all.
import { Builder, newVar } from '../ir/build.ts';
import { isPure } from '../ir/effects.ts';
import { BOOLEAN, isOnly, NUMBER } from '../ir/kinds.ts';
import { Numbering, VarMap } from '../ir/tables.ts';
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

/** Calls `define` for each variable that a block defines itself. */
function forEachOwn({ body }: Block, define: (variable: Var, source: Stmt) => void): void {
  for (const stmt of body) for (const result of stmt.results) define(result, stmt);
}

/** Those of `variables` and of the results in `forward` that `reverse` uses, in the order of their first uses. */
export function neededFrom(variables: Var[], forward: Block | undefined, reverse: Block): Var[] {
  const isWaiting = new VarMap<boolean>(), needed: Var[] = [];
  for (const variable of variables) isWaiting.set(variable, true);
  if (forward) forEachOwn(forward, (variable) => isWaiting.set(variable, true));
  forEachUse(reverse, (variable) => {
    if (!isWaiting.get(variable)) return;
    isWaiting.set(variable, false);
    needed.push(variable);
  });
  return needed;
}

function choose(needed: Var[], params: Var[], forward: Block, { stable, extra }: Plan): { stored: Var[]; repeated: Set<Stmt> } {
  const isFixed = (stmt: Stmt): boolean => isPure(stmt) || stable!.has(stmt) || stmt.op === 'if';
  const canRepeat = (stmt: Stmt): boolean => !!stable && stmt.results.length === 1 && isFixed(stmt) && !stmt.blocks.some((arm) => someStmt(arm, (inner) => !isFixed(inner)));
  const numbering = new Numbering(), sources = new VarMap<Stmt | null>(numbering), nodes = new VarMap<number>(numbering), network = new Network(), variables: Var[] = [];
  for (const param of params) sources.set(param, null);
  forEachOwn(forward, (variable, source) => sources.set(variable, source));
  /** Each variable has two nodes in a row: for its being made, and for its being held. */
  function heldNode(variable: Var): number {
    if (!nodes.get(variable)) {
      nodes.set(variable, network.addNode());
      network.addNode();
      variables.push(variable);
    }
    return nodes.get(variable)! + 1;
  }
  for (const variable of needed) network.addEdge(heldNode(variable), 1, NEVER);
  for (const variable of variables) {
    const made = nodes.get(variable)!, source = sources.get(variable), repeats = source && canRepeat(source);
    network.addEdge(made, made + 1, isOnly(variable, NUMBER | BOOLEAN) ? STORE_NUMBER : STORE_OTHER);
    network.addEdge(0, made, !repeats ? NEVER : extra.has(source) ? 0 : costOf(source));
    if (repeats) forEachUse({ params: [], body: [source], yields: [] }, (operand) => { if (sources.get(operand) !== undefined) network.addEdge(heldNode(operand), made, NEVER); });
  }
  const isLate = network.sinkSide();
  return {
    stored: variables.filter((variable) => !isLate(nodes.get(variable)!) && isLate(heldNode(variable))),
    repeated: new Set(variables.filter((variable) => isLate(nodes.get(variable)!)).map((variable) => sources.get(variable)!)),
  };
}

/** Ends `forward` with a push, and starts `reverse` with the matching pop and what is computed again. */
export function connect(forward: Block, params: Var[], reverse: Block, plan: Plan, site: Site): void {
  const needed = neededFrom(params, forward, reverse);
  if (!needed.length) return;
  const { stored, repeated } = choose(needed, params, forward, plan);
  const renamed = new VarMap<Atom>(), b = new Builder(site);
  for (const variable of stored) renamed.set(variable, newVar(variable.name, variable.kind));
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
