import type { Analysis } from '../analyse/analysis.ts';
import { isForeign } from '../analyse/heap.ts';
import { FALSE, TRUE } from '../ir/build.ts';
import type { Atom, Block, Stmt } from '../ir/types.ts';
import { definitionsIn, someStmt, substitute } from '../ir/walk.ts';
import { mentions } from './known.ts';

const asksForPairs = (stmt: Stmt): boolean => stmt.op === 'native' && stmt.name === 'givesPairs';

/** A list that holds no pairs is quicker to go through. One from outside is taken to be such a list, and checked. */
export function ruleOutPairs(analysis: Analysis, block: Block, walksForeign: boolean): boolean {
  if (!someStmt(block, asksForPairs)) return false;
  const sources = definitionsIn(block), folded = new Set<Atom>();
  const originOf = (atom: Atom, source = sources.get(atom)): Stmt | undefined => (source?.op === 'native' && source.name === 'iterable' ? originOf(source.args[0]) : source);
  for (const [result, stmt] of sources) {
    if (!asksForPairs(stmt)) continue;
    const list = sources.get(stmt.args[0]), origin = list && originOf(list.args[0]), places = analysis.places(stmt.args[0]);
    const isSpread = stmt.site.module.graph.isPrelude(stmt.site.module) && mentions(stmt.site.module, 'Map');
    const holdsItself = places.some((place) => (isForeign(place) ? walksForeign || (isSpread && !analysis.isIndexed(list?.args[0] ?? FALSE)) : place.fields.all.objects.has(place)));
    if (!list || holdsItself || (origin?.op === 'if' && origin.guard) || (origin?.op === 'native' && origin.name === 'walk')) continue;
    list.args[2] = TRUE;
    folded.add(result);
  }
  if (folded.size) substitute(block, (atom) => (folded.has(atom) ? FALSE : atom));
  return folded.size > 0;
}
