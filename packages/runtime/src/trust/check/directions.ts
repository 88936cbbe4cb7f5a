// The random directions and cotangents that a check tries. How many there are does not depend on the size of the input.
import type { Subject } from './subject.ts';

/** Inputs share a direction if their effects are within this ratio. */
const BAND = 256, MOST_BANDS = 6;

/** A number that depends only on `index` and `salt`, of either sign and with a size from ½ to 1. */
export function scatter(index: number, salt: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  bits ^= bits >>> 16;
  return (bits & 1 ? -1 : 1) * Math.sqrt(0.25 + (0.75 * (bits >>> 1)) / 2 ** 31);
}

export const largestOf = (numbers: Iterable<number>): number => [...numbers].reduce((most, number) => Math.max(most, Math.abs(number)), 0);

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(item);
  }
  return [...groups.values()];
}

/** How far an input moves in a step of 1. */
export const scaleOf = (x: number): number => (Math.abs(x) > 1e-300 ? Math.abs(x) : 1);

/** A `wide` direction is for small inputs whose own size is too short a step. It leads away from zero, so no sign changes. */
export function directionOf({ x }: Subject, inputs: number[], wide: boolean): Float64Array {
  const direction = new Float64Array(x.length);
  for (const i of inputs) direction[i] = wide ? Math.sign(x[i]) * Math.abs(scatter(i, 0)) : scaleOf(x[i]) * scatter(i, 0);
  return direction;
}

/** Splits the inputs by precision and by the size of their effect, so that large entries do not hide an error in a small one. */
export function bandsOf(subject: Subject, inputs: number[], gradient: Float64Array): number[][] {
  const effectOf = (i: number): number => Math.abs(gradient[i]) * scaleOf(subject.x[i]);
  return groupBy(inputs, (i) => subject.spacingOf(i)).flatMap((group) => {
    const bands: number[][] = [];
    for (let rest = group; rest.length;) {
      const least = bands.length < MOST_BANDS - 2 ? Math.min(largestOf(rest.map(effectOf)) / BAND, Number.MAX_VALUE) : 0;
      const band = rest.filter((i) => effectOf(i) > least);
      bands.push(band.length ? band : rest);
      rest = band.length ? rest.filter((i) => !(effectOf(i) > least)) : [];
    }
    return bands;
  });
}

/** Weights for the results. Where those differ much in size, a second list makes up for that. Infinite results get none. */
export function cotangentsOf(y: Float64Array): Float64Array[] {
  if (y.length === 1) return [Float64Array.of(1)];
  const plain = y.map((number, j) => (Number.isFinite(number) ? scatter(j, 1) : 0));
  const sizes = y.map(Math.abs).filter((size) => size > 1e-150 && size < Infinity).sort(), middle = sizes[sizes.length >> 1];
  return sizes.at(-1)! > BAND * sizes[0] ? [plain, plain.map((weight, j) => weight / (Math.abs(y[j]) > 1e-150 ? Math.abs(y[j]) : middle))] : [plain];
}
