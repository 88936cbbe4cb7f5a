// What can be said at build time about the tags that shrink the tape.
import { bitOf, COMPUTED } from '../analyse/flows.ts';
import { Uses } from '../analyse/uses.ts';
import { dependentIterations, notCheckpointed } from '../diagnostics/catalogue.ts';
import type { Report } from '../diagnostics/report.ts';
import type { Atom, Block, Stmt } from '../ir/types.ts';
import { forEachStmt, forEachStmtIn } from '../ir/walk.ts';
import type { Program } from '../program.ts';
import { isRegion } from './instrument.ts';
import { obstacleToReplay } from './unfold.ts';

/** Whether all that an iteration does with a variable is to add to it, or to hand it on. */
function isOnlyAddedTo(param: Atom, index: number, body: Block, uses: Uses): boolean {
  const owners = new Map<Block, Stmt>(), reached = new Set([param]);
  forEachStmt(body, (stmt) => { for (const block of stmt.blocks) owners.set(block, stmt); });
  for (const atom of reached) {
    for (const user of uses.of(atom)) {
      const positions = (atoms: Atom[]): number[] => atoms.flatMap((other, i) => (other === atom ? i : [])), owner = 'op' in user ? user : owners.get(user);
      if (!owner) {
        if (positions(body.yields).some((i) => i !== index)) return false;
      } else if (owner.blocks.length) {
        for (const i of positions('op' in user ? user.args : user.yields)) reached.add(owner.results[i]).add(owner.blocks[0].params[i] ?? atom);
      } else if (owner.op === 'prim' && (owner.name === '+' || (owner.name === '-' && owner.args[1] !== atom))) reached.add(owner.results[0]);
      else return false;
    }
  }
  return true;
}

export function checkDirectives({ root, wrt }: Program, report: Report): void {
  let uses: Uses | undefined;
  forEachStmtIn(root, (stmt) => {
    if (!isRegion(stmt)) return;
    const { directive, blocks: [{ params }, body], site } = stmt, isCertain = (mask: number): boolean => !!(mask & COMPUTED) && (!!wrt || !!(mask & bitOf(2)));
    const carried = directive!.tag === 'independent' && params.find((param, i) => isCertain(param.active?.number ?? 0) && !isOnlyAddedTo(param, i, body, (uses ??= new Uses(root))));
    if (carried) report.add(dependentIterations(carried.name || 'a value'), site);
    // Companions check every call at run time, so there a warning would mostly be about calls that have no derivative.
    const obstacle = wrt && obstacleToReplay(body);
    if (obstacle?.op === 'call') report.warn(notCheckpointed(directive!.tag, obstacle.name), site);
  });
}
