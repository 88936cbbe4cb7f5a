// Colourings of the columns of a pattern, which is given as the rows of each. An empty column needs no pass, and gets -1.
import { indices, lengthsOf, type Lists, transposed } from './lists.ts';

export interface Colouring {
  colours: Int32Array;
  count: number;
}

/**
 * Fills one colour at a time with the columns that share no row, in the given order, and gives up beyond `most` colours.
 * A symmetric pattern loses the row of each column that has an earlier colour, as that row is then known.
 */
function fillColours({ starts, items }: Lists, height: number, order: Int32Array, most: number, isSymmetric: boolean): Colouring | undefined {
  const colours = new Int32Array(starts.length - 1).fill(-1), taken = new Int32Array(height).fill(-1), waiting = order.filter((column) => starts[column + 1] > starts[column]);
  let count = 0;
  for (let left = waiting.length; left > 0; count++) {
    if (count >= most) return undefined;
    let kept = 0;
    for (let i = 0; i < left; i++) {
      const column = waiting[i], end = starts[column + 1];
      let isFree = !isSymmetric || taken[column] !== count;
      for (let k = starts[column]; isFree && k < end; k++) isFree = taken[items[k]] !== count;
      if (!isFree) {
        waiting[kept++] = column;
        continue;
      }
      colours[column] = count;
      if (isSymmetric) taken[column] = count;
      for (let k = starts[column]; k < end; k++) if (!isSymmetric || colours[items[k]] < 0) taken[items[k]] = count;
    }
    left = kept;
  }
  return { colours, count };
}

/** Colours next the column that has the fewest colours left, which finds the tiling of a stencil. `most` must be below 32. */
function bySaturation(columns: Lists, rows: Lists, most: number): Colouring | undefined {
  const width = columns.starts.length - 1, colours = new Int32Array(width).fill(-1), banned = new Int32Array(width), saturation = new Uint8Array(width);
  // A queue for each saturation. A column stays in the lower ones, where it is passed over once it has its colour.
  const queues = Array.from({ length: most + 1 }, (): number[] => []), heads = new Int32Array(most + 1), lengths = lengthsOf(columns);
  queues[0] = Array.from(longestFirst(lengths).filter((column) => lengths[column]));
  let count = 0;
  for (let level = 0; level >= 0;) {
    if (heads[level] === queues[level].length) {
      level--;
      continue;
    }
    const column = queues[level][heads[level]++];
    if (colours[column] >= 0) continue;
    const bit = ~banned[column] & (banned[column] + 1);
    count = Math.max(count, (colours[column] = 31 - Math.clz32(bit)) + 1);
    if (count > most) return undefined;
    for (let k = columns.starts[column]; k < columns.starts[column + 1]; k++) {
      for (let row = columns.items[k], l = rows.starts[row]; l < rows.starts[row + 1]; l++) {
        const other = rows.items[l];
        if (colours[other] >= 0 || banned[other] & bit) continue;
        banned[other] |= bit;
        queues[++saturation[other]].push(other);
        level = Math.max(level, saturation[other]);
      }
    }
  }
  return { colours, count };
}

const longestFirst = (lengths: Int32Array): Int32Array => indices(lengths.length).sort((a, b) => lengths[b] - lengths[a] || a - b);

/** No two columns of one colour share a row. Undefined if it finds no way with `most` colours. */
export function colourColumns(columns: Lists, height: number, most = Infinity): Colouring | undefined {
  const rows = transposed(columns, height), fewest = lengthsOf(rows).reduce((a, b) => Math.max(a, b), 0);
  if (fewest > most) return undefined;
  const plain = fillColours(columns, height, indices(columns.starts.length - 1), most, false), wanted = Math.min(plain ? plain.count - 1 : most, 31);
  return (wanted >= fewest && bySaturation(columns, rows, wanted)) || plain;
}

/**
 * A star colouring of a symmetric pattern. No column has two neighbours of one colour unless its own is lower,
 * so every entry stands alone in the pass of the lower of its two colours.
 */
export function colourStars(columns: Lists): Colouring {
  const size = columns.starts.length - 1, hubsFirst = fillColours(columns, size, longestFirst(lengthsOf(columns)), Infinity, true)!;
  return fillColours(columns, size, indices(size), hubsFirst.count - 1, true) ?? hubsFirst;
}
