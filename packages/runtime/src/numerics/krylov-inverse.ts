// The inverse of a large map, by Krylov iterations whose result is checked against the map itself.
import { notConverged, singularJacobian } from './errors.ts';
import type { Inverse, LinearMap } from './inverse.ts';
import { type Approximation, krylov } from './krylov.ts';
import type { Limits } from './limits.ts';
import { probeRows, rowScales, scaled, spread } from './scaling.ts';
import { along, EPSILON, norm, type Operator, product, scale, scattered } from './vectors.ts';

/** A larger relative residual is refused even if rounding explains it: the map is too near to a singular one. */
const WORST_RESIDUAL = 1e-6;

/** Row and column scales. Evening out the wrong side first would spread its fault to both, so both orders are compared. */
function balance(apply: Operator, applyTransposed: Operator, size: number): [Float64Array, Float64Array] {
  const ones = new Float64Array(size).fill(1);
  const inOrder = (first: Operator, second: Operator): [Float64Array, Float64Array] => {
    const scales = rowScales(probeRows(first, size));
    return [scales, rowScales(probeRows(scaled(second, ones, scales), size))];
  };
  const byRows = inOrder(apply, applyTransposed);
  if (spread(byRows[1]) < 2) return byRows;
  const [columns, rows] = inOrder(applyTransposed, apply);
  return spread(rows) < spread(byRows[1]) ? [rows, columns] : byRows;
}

/** The residual that rounding alone leaves at `x`. It is measured, because a map such as v − G·v may cancel inside. */
const roundingLevel = (apply: Operator, x: Float64Array): number =>
  8 * (EPSILON * norm(x) + norm(along(apply(x.slice()), -1 / 0.7, apply(scale(x.slice(), 0.7)))));

/**
 * The ways to solve A·lift(y) = b, best first. Eigenvalues all round the origin stall GMRES on A itself.
 * A·Aᵀ has none such, but squares the condition number, so it leads only if a short trial clearly favours it.
 */
function liftsFor(apply: Operator, applyTransposed: Operator, b: Float64Array): Operator[] {
  const lifts = [(v: Float64Array) => v.slice(), applyTransposed];
  const trial = (lift: Operator): number => krylov((v) => apply(lift(v)), b, norm(b) / 8, 12).residual;
  const direct = trial(lifts[0]);
  return direct > norm(b) / 2 && trial(lifts[1]) < direct / 2 ? lifts.reverse() : lifts;
}

/** Restarts from the true residual until it is small enough, or no longer falls. */
function refined(apply: Operator, applyTransposed: Operator, b: Float64Array, target: number, maxIterations: number): Approximation {
  let x: Float64Array = new Float64Array(b.length);
  let r = b;
  let residual = norm(b);
  let iterations = 0;
  for (const lift of liftsFor(apply, applyTransposed, b)) {
    for (let falling = true; falling && iterations < maxIterations;) {
      const goal = Math.max(target, EPSILON * norm(x)) / 2;
      const pass = krylov((v) => apply(lift(v)), r, goal, maxIterations - iterations);
      iterations += pass.iterations;
      const next = along(x, 1, lift(pass.x));
      const rest = along(b, -1, apply(next));
      falling = norm(rest) < residual / 2 && pass.residual < residual / 100;
      if (norm(rest) < residual) [x, r, residual] = [next, rest, norm(rest)];
      if (residual <= Math.max(target, 2 * EPSILON * norm(x))) return { x, residual, iterations };
    }
    if (residual <= roundingLevel(apply, x)) break;
  }
  return { x, residual, iterations };
}

export function krylovInverse(map: LinearMap, limits: Limits, site: string): Inverse {
  const { size } = map;
  const { tolerance = 1e-13, maxIterations = 20_000 + 20 * Math.min(size, 10_000) } = limits;
  const apply: Operator = (v) => map.apply(v);
  const applyTransposed: Operator = (v) => map.applyTransposed(v);
  const [rows, columns] = balance(apply, applyTransposed, size);
  const forward = scaled(apply, rows, columns);
  const backward = scaled(applyTransposed, columns, rows);

  const solve = (operator: Operator, transposed: Operator, b: Float64Array, wanted: number, aim: number): Float64Array => {
    const { x, residual, iterations } = refined(operator, transposed, b, aim * norm(b), maxIterations);
    const relative = residual / norm(b);
    if (relative <= wanted || (relative <= WORST_RESIDUAL && residual <= roundingLevel(operator, x))) return x;
    if (iterations >= maxIterations) return notConverged(site, 'the linear solve for the derivative', relative, iterations);
    return singularJacobian(site, size, relative, iterations);
  };
  // A singular map still solves what lies in its range, with an arbitrary answer. About 1/√size of this vector lies outside.
  const probe = scattered(size, 4);
  const outside = 1e-3 / Math.sqrt(size);
  const amplification = norm(solve(forward, backward, probe, outside, outside)) / norm(probe);
  // The error is the residual amplified, so an ill-conditioned map is solved further.
  const aim = limits.tolerance ?? tolerance * Math.min(1, 10 / amplification);
  return {
    solve: (b) => product(columns, solve(forward, backward, product(rows, b), tolerance, aim)),
    solveTransposed: (b) => product(rows, solve(backward, forward, product(columns, b), tolerance, aim)),
  };
}
