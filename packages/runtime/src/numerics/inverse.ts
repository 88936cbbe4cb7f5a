import { denseInverse } from './dense-inverse.ts';
import { krylovInverse } from './krylov-inverse.ts';
import type { Limits } from './limits.ts';
import { DENSE_LIMIT } from './matrix.ts';
import { largest, scale } from './vectors.ts';

/** A square map. Each method gives a new array. */
export interface LinearMap {
  size: number;
  apply(v: Float64Array): Float64Array;
  applyTransposed(v: Float64Array): Float64Array;
}

export interface Inverse {
  solve(b: Float64Array): Float64Array;
  solveTransposed(b: Float64Array): Float64Array;
}

/**
 * Solves accurately, or throws. The map is not touched until a right-hand side needs it.
 * The limits apply to large systems only: `tolerance` bounds the relative residual, and `maxIterations` the products in one solve.
 */
export function inverseOf(map: LinearMap, limits: Limits, site: string): Inverse {
  let inverse: Inverse | undefined;
  const solver = (method: keyof Inverse) => (b: Float64Array): Float64Array => {
    const size = largest(b);
    if (!(size > 0 && size < Infinity)) return new Float64Array(b.length).fill(size === 0 ? 0 : NaN);
    inverse ??= map.size <= DENSE_LIMIT ? denseInverse(map, site) : krylovInverse(map, limits, site);
    // A power of two scales exactly, and keeps the residuals clear of underflow and overflow.
    const unit = 2 ** Math.max(Math.floor(Math.log2(size)) - 1, -1000);
    return scale(inverse[method](scale(b.slice(), 1 / unit)), unit);
  };
  return { solve: solver('solve'), solveTransposed: solver('solveTransposed') };
}
