// Seeded inputs, so that every run and every contestant sees the same numbers.
let seed = 1;

/** A number between -scale and scale. */
export function uniform(scale = 1) {
  seed = (seed * 48271) % 2147483647;
  return scale * ((2 * seed) / 2147483647 - 1);
}

export const vector = (length, scale) => Float64Array.from({ length }, () => uniform(scale));
export const list = (length, make) => Array.from({ length }, (_, i) => make(i));
