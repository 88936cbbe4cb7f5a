// The sizes of a map's rows, found by applying it to a few vectors, and the scales that even them out.
import { largest, type Operator, product, scattered } from './vectors.ts';

const PERIOD = 7;

export interface Rows {
  /** Lower estimates of the sums of magnitudes. Exact for a band of up to `PERIOD` diagonals. */
  sums: Float64Array;
  diagonal: Float64Array;
}

export function probeRows(apply: Operator, size: number): Rows {
  const signs = scattered(size, 0);
  const sums = new Float64Array(size);
  const diagonal = new Float64Array(size);
  for (let first = 0; first < PERIOD; first++) {
    const comb = new Float64Array(size);
    for (let i = first; i < size; i += PERIOD) comb[i] = Math.sign(signs[i]);
    const image = apply(comb);
    for (let i = 0; i < size; i++) sums[i] += Math.abs(image[i]);
    for (let i = first; i < size; i += PERIOD) diagonal[i] = image[i] * Math.sign(signs[i]);
  }
  // Entries under one comb can cancel.
  for (let seed = 1; seed <= 3; seed++) {
    const image = apply(scattered(size, seed));
    for (let i = 0; i < size; i++) sums[i] = Math.max(sums[i], Math.abs(image[i]));
  }
  return { sums, diagonal };
}

/** The ratio of the largest magnitude to the smallest. */
export const spread = (v: Float64Array): number => largest(v) * largest(v.map((entry) => 1 / entry));

/** One over each sum. A row that is empty or not finite is left as it is. */
export const reciprocals = (sums: Float64Array): Float64Array => sums.map((sum) => (sum > 1e-300 && sum < Infinity ? 1 / sum : 1));

/** Factors that bring each row's sum near 1. Rows that are already alike share one factor, which preserves symmetry. */
export function rowScales({ sums, diagonal }: Rows): Float64Array {
  const scales = reciprocals(sums);
  if (spread(sums) < 8) scales.fill(1 / largest(sums));
  // A strong diagonal of one sign keeps the eigenvalues on one side of zero, where Krylov methods are fastest.
  const strong = diagonal.every((entry, i) => Math.abs(entry) > 0.3 * sums[i]);
  return strong ? product(scales, diagonal.map(Math.sign)) : scales;
}

/** The map with its rows multiplied by `rows` and its columns by `columns`. */
export const scaled = (apply: Operator, rows: Float64Array, columns: Float64Array): Operator => (v) => {
  const image = apply(product(columns, v));
  for (let i = 0; i < image.length; i++) image[i] *= rows[i];
  return image;
};
