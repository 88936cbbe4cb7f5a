// A soft body of square cells, each with springs along its sides and diagonals.
const SIZE = 0.2;
const CELLS = [[0, 0], [0, 1], [1, 1], [2, 1], [3, 1], [4, 1], [4, 0]];

export interface Spring {
  /** Where each end's x is in `POINTS`. Its y comes next. */
  a: number;
  b: number;
  length: number;
}

const corners = CELLS.map(([x, y]) => [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]].map(String));
const places = [...new Set(corners.flat())];

/** The x and y of each mass, at rest. */
export const POINTS = places.flatMap((place) => place.split(',').map((value) => SIZE * Number(value)));

/** The corners of each cell, as places in `POINTS`. */
export const SQUARES = corners.map((cell) => cell.map((place) => 2 * places.indexOf(place)));

const pairs = SQUARES.flatMap((cell) => cell.flatMap((a) => cell.filter((b) => a < b).map((b) => [a, b])));

export const SPRINGS: Spring[] = [...new Map(pairs.map((pair) => [String(pair), pair])).values()]
  .map(([a, b]) => ({ a, b, length: Math.hypot(POINTS[b] - POINTS[a], POINTS[b + 1] - POINTS[a + 1]) }));
