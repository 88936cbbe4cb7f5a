import { ELEMENTS, fieldOfAccess } from '../ir/effects.ts';
import type { Atom, Fn, Stmt } from '../ir/types.ts';
import { forEachStmt, forEachStmtIn } from '../ir/walk.ts';

const isPrelude = ({ site: { module } }: Stmt): boolean => module.graph.isPrelude(module);

/**
 * A test for the values that the program uses as lists. The `length` of a list is no input,
 * while that of any other object, such as a pendulum, is a field like the rest.
 */
export function usedAsLists(root: Fn, iterationCounts: boolean): (atom: Atom) => boolean {
  const paths = new Map<Atom, string>(), lists = new Set<string>(), feeders = new Map<string, Atom[]>(), work: Atom[] = [];
  const pathOf = (atom: Atom): string => paths.get(atom) ?? (atom.type === 'var' ? `${atom.id}` : atom.type === 'static' ? `@${atom.entity.name}` : '');
  const feed = (to: Atom, from: Atom): void => { (feeders.get(pathOf(to)) ?? feeders.set(pathOf(to), []).get(pathOf(to))!).push(from); };
  // What a guess does with its receiver says nothing of what the receiver is when the guess is wrong.
  const guessed = new Set<Stmt>();
  forEachStmtIn(root, (stmt) => {
    const { args, results, blocks } = stmt;
    if (stmt.op === 'if' && stmt.guard) forEachStmt(blocks[0], (inner) => { if (isPrelude(inner)) guessed.add(inner); });
    if (guessed.has(stmt)) return;
    if (stmt.op === 'load' || stmt.op === 'store') {
      const field = fieldOfAccess(stmt), isSlot = args[0] === root.block.params[0];
      if (field === ELEMENTS && !stmt.via) work.push(args[0]);
      if (stmt.op === 'load' && !isSlot) paths.set(results[0], `${pathOf(args[0])}.${field === '*' ? ELEMENTS : field}`);
    } else if (stmt.op === 'native' && (stmt.name === 'count' || stmt.name === 'subarray' || (iterationCounts && (stmt.name === 'listOf' || stmt.name === 'walk')))) work.push(args[0]);
    else if (stmt.op === 'invoke') stmt.fn.block.params.forEach((param, i) => feed(param, args[i]));
    else if (stmt.op === 'call' && stmt.fn) work.push(stmt.fn.block.params[2]);
    else if (stmt.op === 'loop') blocks[0].params.forEach((param, i) => { feed(param, args[i]); feed(results[i], param); feed(param, results[i]); });
  });
  for (const atom of work) {
    const path = pathOf(atom);
    if (lists.size < lists.add(path).size) work.push(...feeders.get(path) ?? []);
  }
  return (atom) => lists.has(pathOf(atom));
}
