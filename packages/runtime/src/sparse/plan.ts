// Which passes give the entries of a pattern.
import { type Colouring, colourColumns, colourStars } from './colouring.ts';
import { lengthsOf, listAt, type Lists, lookUp, ownersOf, positionsBy, symmetric, transposed, valuesBy } from './lists.ts';

/** One product with the vector that has these `ones`. Each of the `entries` is at one of the `places` in it. */
export interface Pass {
  ones: Int32Array;
  entries: Int32Array;
  places: Int32Array;
}

export interface Plan {
  /** The columns of each row. An entry is known by its position here. */
  pattern: Lists;
  width: number;
  forward: Pass[];
  reverse: Pass[];
}

/** For each entry, `seeds` has the column that gives it, or -1, and `places` its place in the product. */
function passesOf({ colours, count }: Colouring, seeds: Int32Array, places: Int32Array): Pass[] {
  const ones = positionsBy(colours, count), entries = positionsBy(seeds.map((seed) => (seed < 0 ? -1 : colours[seed])), count);
  return Array.from({ length: count }, (_, colour) => ({ ones: listAt(ones, colour), entries: listAt(entries, colour), places: lookUp(places, listAt(entries, colour)) }));
}

/** A way to share the entries between the two modes, and about how many passes it takes. */
interface Split {
  passes: number;
  isForward(row: number, column: number): boolean;
}

/** The longest of some lines, and the best length above which to give each line a pass of its own. */
function cutOf(lengths: Int32Array): { longest: number; length: number; passes: number } {
  const sorted = lengths.slice().sort().reverse(), cost = (count: number): number => count + (sorted[count] ?? 0);
  let best = 0;
  for (let count = 1; count <= sorted.length; count++) if (cost(count) < cost(best)) best = count;
  return { longest: cost(0), length: sorted[best] ?? 0, passes: cost(best) };
}

/** By columns or by rows. A dense row beside a dense column defeats both, so the few long lines may go the other way. */
function splitsOf(pattern: Lists, width: number): Split[] {
  const rowLengths = lengthsOf(pattern), columnLengths = lengthsOf(transposed(pattern, width)), rows = cutOf(rowLengths), columns = cutOf(columnLengths);
  const mixed: Split[] = [
    { passes: rows.passes, isForward: (row) => rowLengths[row] <= rows.length },
    { passes: columns.passes, isForward: (_, column) => columnLengths[column] > columns.length },
  ];
  // Using both modes has a cost of its own, so it must halve the passes.
  const worthwhile = mixed.filter(({ passes }) => 2 * passes <= Math.min(rows.longest, columns.longest));
  return [{ passes: rows.longest, isForward: () => true }, { passes: columns.longest, isForward: () => false }, ...worthwhile].sort((a, b) => a.passes - b.passes);
}

export function jacobianPlan(pattern: Lists, width: number): Plan {
  const height = pattern.starts.length - 1, rows = ownersOf(pattern), columns = pattern.items;
  let best: Plan | undefined, most = Infinity;
  for (const { passes, isForward } of splitsOf(pattern, width)) {
    if (passes > most) break;
    const byColumn = columns.map((column, i) => (isForward(rows[i], column) ? column : -1)), byRow = rows.map((row, i) => (byColumn[i] < 0 ? row : -1));
    const forward = colourColumns(valuesBy(byColumn, width, rows), height, most), reverse = forward && colourColumns(valuesBy(byRow, height, columns), width, most - forward.count);
    if (!reverse) continue;
    best = { pattern, width, forward: passesOf(forward, byColumn, rows), reverse: passesOf(reverse, byRow, columns) };
    most = forward.count + reverse.count - 1;
  }
  return best!;
}

/** An entry and its mirror image are read from the same place, so the two triangles are equal. */
export function hessianPlan(found: Lists, width: number): Plan {
  const pattern = symmetric(found), colouring = colourStars(pattern), { colours } = colouring, rows = ownersOf(pattern), columns = pattern.items;
  const seeds = columns.map((column, i) => (colours[column] < colours[rows[i]] ? column : rows[i])), places = seeds.map((seed, i) => rows[i] + columns[i] - seed);
  return { pattern, width, forward: passesOf(colouring, seeds, places), reverse: [] };
}
