import { isRemovable } from '../ir/effects.ts';
import { Numbering } from '../ir/tables.ts';
import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';
import { someStmt } from '../ir/walk.ts';

const hasEffect = (stmt: Stmt): boolean => !stmt.blocks.length && !isRemovable(stmt);

function use(live: Numbering, atom: Atom): void {
  if (atom.type === 'var') live.add(atom);
}

function useAll(live: Numbering, atoms: Atom[]): void {
  for (let i = 0; i < atoms.length; i++) use(live, atoms[i]);
}

function hasLiveResult(live: Numbering, { results }: Stmt): boolean {
  for (let i = 0; i < results.length; i++) if (live.has(results[i])) return true;
  return false;
}

/** Goes backward, adding what the statements that stay use. Says whether any stays. */
function mark(live: Numbering, { body }: Block): boolean {
  let stays = false;
  for (let i = body.length - 1; i >= 0; i--) {
    const stmt = body[i];
    if (stmt.op === 'if') stays = markBranch(live, stmt) || stays;
    else if (stmt.op === 'loop') stays = markLoop(live, stmt) || stays;
    else if (hasLiveResult(live, stmt) || hasEffect(stmt)) {
      useAll(live, stmt.args);
      stays = true;
    }
  }
  return stays;
}

function markBranch(live: Numbering, stmt: Stmt): boolean {
  const { args, results, blocks } = stmt;
  let stays = hasLiveResult(live, stmt);
  for (const arm of blocks) {
    for (let i = 0; i < results.length; i++) if (live.has(results[i])) use(live, arm.yields[i]);
    stays = mark(live, arm) || stays;
  }
  if (stays) useAll(live, args);
  return stays;
}

function markLoop(live: Numbering, stmt: Stmt): boolean {
  const { args, results, blocks: [head, body] } = stmt, { params } = head;
  if (!hasLiveResult(live, stmt) && !someStmt(head, hasEffect) && !someStmt(body, hasEffect)) return false;
  useAll(live, head.yields);
  mark(live, head);
  // A variable of the loop is live as a whole: its first value, its next and its last.
  do {
    for (let i = 0; i < params.length; i++) if (live.has(results[i]) || live.has(params[i])) useAll(live, [args[i], results[i], params[i], body.yields[i]]);
    mark(live, body);
  } while (params.some((param, i) => live.has(param) && !live.has(results[i])));
  return true;
}

function dropDeadResults(live: Numbering, stmt: Stmt): void {
  const { results, blocks: [first, second] } = stmt, isLive = (_: Atom, i: number): boolean => live.has(results[i]);
  if (stmt.op === 'loop') [stmt.args, first.params] = [stmt.args.filter(isLive), first.params.filter(isLive)];
  else first.yields = first.yields.filter(isLive);
  second.yields = second.yields.filter(isLive);
  stmt.results = results.filter(isLive);
}

/** Says whether anything is left of `stmt`. */
function sweepInside(live: Numbering, stmt: Stmt): boolean {
  if (stmt.results.some((result) => !live.has(result))) dropDeadResults(live, stmt);
  return sweep(live, stmt.blocks[0]) + sweep(live, stmt.blocks[1]) + stmt.results.length > 0;
}

/** Returns how many statements are left. */
function sweep(live: Numbering, block: Block): number {
  const { body } = block;
  let kept: Stmt[] | undefined;
  for (let i = 0; i < body.length; i++) {
    const stmt = body[i];
    if (stmt.blocks.length ? sweepInside(live, stmt) : hasLiveResult(live, stmt) || hasEffect(stmt)) kept?.push(stmt);
    else kept ??= body.slice(0, i);
  }
  block.body = kept ?? body;
  return block.body.length;
}

/** Removes what has no effect and does not reach a result. A loop with neither is taken to end. */
export function removeDeadCode({ block }: Fn): void {
  const live = new Numbering();
  useAll(live, block.yields);
  mark(live, block);
  sweep(live, block);
}
