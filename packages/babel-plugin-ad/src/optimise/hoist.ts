import { VarMap } from '../ir/tables.ts';
import type { Atom, Block, Fn, Stmt, Var } from '../ir/types.ts';

/** V8 cannot move a test out of a loop, so these are moved for it. Each is harmless where its result goes unused. */
const WORTH_MOVING = new Set(['present', 'presentValue', 'lengthShadow', 'outsideShadow', 'knownShadow', 'checkEntry']);

/** Moves the finding of shadows, and checks of tables, out of the loops that do not change them. */
export function hoistShadows(fn: Fn): void {
  /** The block of a loop that defines each variable. */
  const homes = new VarMap<Block>();
  /** Returns the statements that can leave `block`, if it is in a loop. */
  function visit(block: Block, params: Var[], isInLoop: boolean): Stmt[] {
    const moved: Stmt[] = [], body: Stmt[] = [], isOwn = (arg: Atom): boolean => homes.get(arg) === block;
    const place = (stmt: Stmt): void => {
      if (isInLoop && stmt.op === 'native' && WORTH_MOVING.has(stmt.name) && !stmt.args.some(isOwn)) return void moved.push(stmt);
      body.push(stmt);
      if (isInLoop) for (const result of stmt.results) homes.set(result, block);
    };
    for (const param of params) homes.set(param, block);
    for (const stmt of block.body) {
      for (const inner of stmt.blocks) visit(inner, stmt.blocks[0].params, isInLoop || stmt.op === 'loop').forEach(place);
      place(stmt);
    }
    block.body = body;
    return moved;
  }
  visit(fn.block, [], false);
}
