import { Bracket } from './bracket.ts';
import { notConverged } from './errors.ts';
import type { Limits } from './limits.ts';
import { type LocalModel, localModel } from './local-model.ts';
import { hasUnderflowed, isNoise, risesNearby } from './root-tests.ts';
import { along, largest, norm, type Operator, scattered } from './vectors.ts';

/** As many equations as unknowns. */
export interface System {
  evaluate(x: Float64Array): Float64Array;
  linearise(x: Float64Array): { value: Float64Array; apply(v: Float64Array): Float64Array };
}

/** The size of the residual at a point. Infinite or NaN where the point is of no use. */
type Merit = (x: Float64Array) => number;

/** The weighted norm of what rounding does not explain, so that an equation which is solved cannot hide one which is not. */
const excess = (value: Float64Array, rounding: Float64Array, weights: Float64Array): number =>
  norm(value.map((entry, i) => weights[i] * Math.max(Math.abs(entry) - rounding[i], 0)));

/** Halves the step from `longest` to `shortest`, until the merit falls by a tenth of what the linear model promises. */
function backtrack(merit: Merit, x: Float64Array, current: number, step: Float64Array, longest: number, shortest: number) {
  for (let t = longest; t > shortest; t /= 2) {
    const trial = along(x, t, step);
    const found = merit(trial);
    if (found < current * (1 - Math.max(t / 10, 1e-9))) return trial;
    if (t < 1e-9 && Math.abs(found - current) <= 1e-9 * current) break;
  }
  return undefined;
}

/** The best of the damped steps; failing those, of steps of many lengths, for where the Jacobian shows no way down. */
function sidestep(merit: Merit, x: Float64Array, value: Float64Array, current: number, model: LocalModel): Float64Array | undefined {
  let best: Float64Array | undefined;
  let lowest = 0.999 * current;
  const consider = (t: number, step: Float64Array): void => {
    const trial = along(x, t, step);
    const found = merit(trial);
    if (found < lowest) [best, lowest] = [trial, found];
  };
  for (const damping of [1e-6, 1e-3, 1]) {
    const step = model.dampedStep(value, damping);
    if (step) for (let t = 1; t > 1e-3; t /= 4) consider(t, step);
  }
  for (const direction of [scattered(x.length, 0).map(Math.abs), scattered(x.length, 1)]) {
    if (best) break;
    for (const sign of [1, -1]) for (let power = -60; power <= 60; power++) consider(sign * (largest(x) || 1) * 2 ** power, direction);
  }
  return best;
}

/** Full steps, uphill too, which may leave a local minimum of the residual. Kept only if they end well below it. */
function leap(system: System, merit: Merit, start: Float64Array, current: number): Float64Array | undefined {
  let x = start;
  for (let count = 0; count < Math.min(100, 2 + 2000 / x.length); count++) {
    const linear = system.linearise(x);
    const step = localModel((v) => linear.apply(v), x.length).newtonStep(linear.value, 1e-3);
    if (!step && count > 0) break;
    x = step ? along(x, 1, step) : along(x, (largest(x) || 1) / 8, scattered(x.length, 0).map(Math.abs));
    const found = merit(x);
    if (found < current / 2) return x;
    if (!(found < Infinity)) break;
  }
  return undefined;
}

function bisect(evaluate: Operator, bracket: Bracket, x: number, value: number): Float64Array | undefined {
  const f = (at: number): number => evaluate(Float64Array.of(at))[0];
  bracket.widen(f, x);
  if (!bracket.isClosed) return undefined;
  const root = bracket.collapse(f);
  return Math.abs(f(root)) < Math.abs(value) ? Float64Array.of(root) : undefined;
}

/** No relative test ends the approach to a root at zero, so entries that have shrunk far below their peaks are tried there. */
function snapToZero(evaluate: Operator, x: Float64Array, peaks: Float64Array, model: LocalModel): Float64Array | undefined {
  const snapped = x.map((entry, i) => (Math.abs(entry) < 1e-8 * peaks[i] ? 0 : entry));
  if (snapped.every((entry, i) => entry === x[i])) return undefined;
  return excess(evaluate(snapped), model.rounding(snapped), model.weights) === 0 ? snapped : undefined;
}

/** A root near `x0`, by Newton's method with safeguards. `tolerance` bounds the largest residual; the default is full precision. */
export function newton(system: System, x0: Float64Array, limits: Limits, site: string): Float64Array {
  const { tolerance, maxIterations = 500 } = limits;
  const evaluate: Operator = (at) => system.evaluate(at);
  const bracket = x0.length === 1 ? new Bracket() : undefined;
  let x: Float64Array = x0.slice();
  let peaks = x.map(Math.abs);
  let previous = Infinity;
  let crawls = 0;
  for (let iteration = 0; ; iteration++) {
    const linear = system.linearise(x);
    const apply: Operator = (v) => linear.apply(v);
    const value = linear.value.slice();
    const residual = largest(value);
    const fail = (): never => notConverged(site, "Newton's method", residual, iteration);
    if (residual === 0 && tolerance === undefined && iteration > 0 && hasUnderflowed(evaluate, apply, x)) {
      return notConverged(site, "Newton's method, which ran off to where the residual underflows,", previous, iteration - 1);
    }
    if (residual <= (tolerance ?? 0)) return x;
    if (!(residual < Infinity)) return fail();
    bracket?.record(x[0], value[0]);

    const model = localModel(apply, x.length);
    const rounding = tolerance === undefined ? model.rounding(x) : new Float64Array(x.length);
    const current = excess(value, rounding, model.weights);
    const merit: Merit = (trial) => {
      if (!(largest(trial) < Infinity) || bracket?.excludes(trial[0])) return Infinity;
      const found = evaluate(trial);
      bracket?.record(trial[0], found[0]);
      return excess(found, rounding, model.weights);
    };
    const step = model.newtonStep(value, Math.max(1e-6, Math.min(1e-3, (residual / previous) ** 2 || 1)));
    if (current === 0 && tolerance === undefined) {
      if (!risesNearby(evaluate, x, value, model.weights)) return fail();
      const polished = step && along(x, 1, step);
      return polished && excess(evaluate(polished), rounding, model.weights) === 0 ? polished : x;
    }
    if (iteration >= maxIterations) return fail();

    let next = snapToZero(evaluate, x, peaks, model) ?? (step && backtrack(merit, x, current, step, 1, 1 / 128));
    if (next) crawls = 0;
    else {
      if (tolerance === undefined && step && isNoise(evaluate, apply, x, value, rounding, step)) return x;
      if (bracket?.isClosed) next = bisect(evaluate, bracket, x[0], value[0]);
      // Many short steps in a row are heading for a point where the Jacobian is singular, and not for a root.
      if (step && ++crawls <= 5) next ??= backtrack(merit, x, current, step, 1 / 128, 0);
      if (bracket) next ??= bisect(evaluate, bracket, x[0], value[0]);
      next ??= sidestep(merit, x, value, current, model) ?? leap(system, merit, x, current) ?? fail();
    }
    x = next;
    peaks = peaks.map((peak, i) => Math.max(peak, Math.abs(x[i])));
    previous = residual;
  }
}
