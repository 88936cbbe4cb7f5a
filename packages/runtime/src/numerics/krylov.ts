// GMRES whose restarts keep their most useful directions (de Sturler's GCRO, truncated). The residual never grows, and the memory
// is a fixed number of vectors. Each cycle hands on its last direction too, so a symmetric map loses nothing by the restart.
import { addScaled, dot, EPSILON, norm, type Operator, scale } from './vectors.ts';

const FIRST_CYCLE = 12;
const LONGEST_CYCLE = 384;
const KEPT = 12;

/** `image` is the map applied to `step`. The images that are kept together are orthonormal. */
interface Direction { step: Float64Array; image: Float64Array }

export interface Approximation { x: Float64Array; residual: number; iterations: number }

/** Makes `v` orthogonal to each of `basis`, and returns the parts removed. */
function project(v: Float64Array, basis: Float64Array[]): number[] {
  return basis.map((unit) => {
    const part = dot(unit, v);
    addScaled(v, -part, unit);
    return part;
  });
}

function rotate(v: number[], i: number, cos: number, sin: number): void {
  const first = v[i];
  v[i] = cos * first + sin * v[i + 1];
  v[i + 1] = cos * v[i + 1] - sin * first;
}

/** One run of GMRES from the residual `r`, orthogonal to what is kept. Gives the directions that together make its correction. */
function cycle(apply: Operator, r: Float64Array, kept: Direction[], length: number, target: number): Direction[] {
  const images = kept.map(({ image }) => image);
  const rotated = [norm(r)];
  const basis = [scale(r.slice(), 1 / rotated[0])];
  const triangle: number[][] = [];
  const overlaps: number[][] = [];
  const rotations: [number, number][] = [];
  for (let j = 0; j < length && Math.abs(rotated[j]) > target; j++) {
    const next = apply(basis[j]);
    const overlap = project(next, images);
    const column = project(next, basis);
    const rest = norm(next);
    rotations.forEach(([cos, sin], i) => rotate(column, i, cos, sin));
    const pivot = Math.hypot(column[j], rest);
    if (!(pivot > 64 * EPSILON && pivot < Infinity)) break;
    rotations.push([column[j] / pivot, rest / pivot]);
    column[j] = pivot;
    triangle.push(column);
    overlaps.push(overlap);
    basis.push(rest > 0 ? scale(next, 1 / rest) : next);
    rotated.push(0);
    rotate(rotated, j, ...rotations[j]);
  }

  const last = triangle.length - 1;
  const directionOf = (weights: number[]): Direction => {
    const step = new Float64Array(r.length);
    const image = new Float64Array(r.length);
    const ofKept = kept.map(() => 0);
    const ofBasis = [...weights, 0];
    for (let j = last; j >= 0; j--) {
      const y = weights[j] / triangle[j][j];
      for (let i = 0; i < j; i++) weights[i] -= y * triangle[j][i];
      overlaps[j].forEach((part, i) => (ofKept[i] -= y * part));
      addScaled(step, y, basis[j]);
      rotate(ofBasis, j, rotations[j][0], -rotations[j][1]);
    }
    ofKept.forEach((weight, i) => addScaled(step, weight, kept[i].step));
    ofBasis.forEach((weight, j) => addScaled(image, weight, basis[j]));
    return { step, image };
  };
  if (last < 0) return [];
  const earlier = rotated.slice(0, last);
  const gain = Math.hypot(...earlier);
  const latest = directionOf([...earlier.map(() => 0), 1]);
  return gain > 0 ? [directionOf([...earlier.map((part) => part / gain), 0]), latest] : [latest];
}

/**
 * Brings ‖b − apply(x)‖ down to `target` or to rounding level, for a map whose norm is about 1. Gives up at a stall.
 * The residual comes from a recurrence, so a caller that needs certainty computes it again.
 */
export function krylov(apply: Operator, b: Float64Array, target: number, maxIterations: number): Approximation {
  const x = new Float64Array(b.length);
  const r = b.slice();
  // A difference operator may show little progress until the iteration has crossed the whole grid.
  const patience = 100 + Math.min(b.length, 5000);
  const longest = Math.max(FIRST_CYCLE, Math.min(LONGEST_CYCLE, Math.floor(2 ** 22 / b.length)));
  let length = FIRST_CYCLE;
  let kept: Direction[] = [];
  let residual = norm(r);
  let iterations = 0;
  let milestone = { residual, iterations };
  const counted: Operator = (v) => (iterations++, apply(v));
  let review = 2 * b.length;
  while (iterations < maxIterations) {
    const isStalled = iterations - milestone.iterations >= patience;
    if (isStalled && length === longest) break;
    // Without restarts, as many steps as unknowns would have been enough.
    if (length < longest && (isStalled || iterations >= review)) {
      length = Math.min(longest, isStalled ? longest : 2 * length);
      review = iterations + b.length;
      milestone = { residual, iterations };
    }
    const goal = Math.max(target, EPSILON * norm(x));
    if (!(residual > goal)) break;
    const found = cycle(counted, r, kept, Math.min(length, maxIterations - iterations), goal);
    if (found.length === 0) break;
    kept = [...kept, ...found].slice(-KEPT);
    for (const { step, image } of kept) {
      const part = dot(image, r);
      addScaled(x, part, step);
      addScaled(r, -part, image);
    }
    residual = norm(r);
    if (residual < 0.9 * milestone.residual) milestone = { residual, iterations };
  }
  return { x, residual, iterations };
}
