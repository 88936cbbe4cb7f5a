// A search along a line for the strong Wolfe conditions. Where values differ only by rounding, the slope alone decides,
// as in Hager and Zhang's approximate conditions.
import { dot, EPSILON } from './vectors.ts';

/** Gives the value, and overwrites `gradient`. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

export interface Point { x: Float64Array; gradient: Float64Array; value: number }

/** 'wolfe' meets the conditions. 'lower' only lowers the value, as beside a kink or the edge of the domain. */
export type Outcome = 'wolfe' | 'lower' | 'stuck' | 'unbounded';

interface Sample { t: number; value: number; slope: number }

/** How far across the interval the minimum seems to be. `low` slopes down. */
function interpolate(low: Sample, high: Sample, noise: number): number {
  const rise = high.value - low.value;
  if (!Number.isFinite(rise + high.slope)) return 0.1;
  if (Math.abs(rise) <= 100 * noise) return high.slope > 0 ? low.slope / (low.slope - high.slope) : 0.5;
  // The minimum of the cubic through both ends, with slopes in units of the lower one's.
  const end = high.slope / -low.slope;
  const bend = end - 1 - (3 * rise) / ((high.t - low.t) * -low.slope);
  const root = Math.sqrt(bend * bend + end);
  return 1 - (end + root - bend) / (end + 1 + 2 * root) || 0.5;
}

/** Tries the step `first` and others up to `longest`, and leaves the result in `to`. A rise of up to `noise` is not held against it. */
export function lineSearch(
  evaluate: Objective, from: Point, direction: Float64Array, to: Point, first: number, longest: number, noise: number,
): Outcome {
  const sample = (t: number): Sample => {
    for (let i = 0; i < direction.length; i++) to.x[i] = from.x[i] + t * direction[i];
    to.value = evaluate(to.x, to.gradient);
    return { t, value: to.value, slope: dot(to.gradient, direction) };
  };
  const start = { t: 0, value: from.value, slope: dot(from.gradient, direction) };
  if (!(start.slope < 0)) return 'stuck';
  let low = start;
  let high: Sample | undefined;
  let t = Math.min(first, longest);
  let growth = 2;
  for (let trials = 0; trials < 100; trials++) {
    const trial = sample(t);
    if (trial.value === -Infinity) return 'unbounded';
    const allowed = start.value + 1e-4 * t * start.slope + noise;
    const isLow = Number.isFinite(trial.value + trial.slope) && trial.value <= Math.min(allowed, low.value + noise);
    if (isLow && Math.abs(trial.slope) <= -0.9 * start.slope) return 'wolfe';
    const width = high ? high.t - low.t : Infinity;
    if (isLow && trial.slope < 0) low = trial;
    else high = trial;
    if (!high) {
      if (t >= longest) return noise < Infinity ? 'unbounded' : 'stuck';
      t = Math.min(t * (growth *= 2), longest);
      continue;
    }
    const span = high.t - low.t;
    const base = low.t;
    if (span <= EPSILON * base || direction.every((entry, i) => from.x[i] + (base + span / 2) * entry === from.x[i] + base * entry)) break;
    const fraction = span > 0.7 * width ? 0.5 : interpolate(low, high, noise);
    t = low.t + span * Math.max(0.01, Math.min(0.9, fraction));
  }
  return low.t > 0 && sample(low.t).value < start.value ? 'lower' : 'stuck';
}
