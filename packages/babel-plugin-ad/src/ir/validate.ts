import { printProgram } from './print.ts';
import type { Atom, Block, Fn, Stmt, Var } from './types.ts';
import { functionsOf } from './walk.ts';

function arityFault(stmt: Stmt): boolean {
  const { args, results, blocks } = stmt;
  if (stmt.op === 'if') return blocks.some((block) => block.yields.length !== results.length);
  if (stmt.op === 'loop') return [args, blocks[0].params, blocks[1].yields].some((list) => list.length !== results.length) || blocks[0].yields.length !== 1;
  if (stmt.op === 'invoke') return args.length !== stmt.fn.block.params.length || results.length !== stmt.fn.block.yields.length;
  return stmt.op === 'block' || stmt.op === 'jump';
}

/** Throws unless each variable is defined once and used in scope, and blocks fit their statements. */
export function validate(root: Fn): void {
  const defined = new Set<Var>(), visible = new Set<Atom>();
  const fail = (problem: string): never => { throw new Error(`Internal error in babel-plugin-ad: ${problem}. Please report this.\n${printProgram(root).slice(0, 20_000)}`); };
  const use = (atom: Atom): void => { if (!atom || (atom.type === 'var' && !visible.has(atom))) fail(`${atom?.name || 'a variable'} is used out of scope`); };

  function within(variables: Var[], visit: (own: Var[]) => void): void {
    const own: Var[] = [];
    define(variables, own);
    visit(own);
    for (const variable of own) visible.delete(variable);
  }
  function define(variables: Var[], own: Var[]): void {
    for (const variable of variables) {
      if (defined.size === defined.add(variable).size) fail(`${variable.name || 'a variable'} is defined twice`);
      visible.add(variable);
      own.push(variable);
    }
  }
  const check = ({ body, yields }: Block): void => within([], (own) => {
    for (const stmt of body) {
      stmt.args.forEach(use);
      if (arityFault(stmt)) fail(`a ${stmt.op} is malformed`);
      if (stmt.blocks.length) within(stmt.blocks[0].params, () => stmt.blocks.forEach(check));
      define(stmt.results, own);
    }
    yields.forEach(use);
  });
  for (const { block } of functionsOf(root)) within(block.params, () => check(block));
}
