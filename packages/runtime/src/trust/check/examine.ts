// Decides whether differences contradict a slope. They may also stray from a right one: through rounding,
// through detail that is finer than the step, or across a kink that lies further off.
import { agreement, type Estimate, estimatesOf, noiseWithin, sidesOf } from './differences.ts';
import { largestOf } from './directions.ts';
import { flipsAt, isPlain } from './flips.ts';
import type { Line } from './line.ts';
import { faultOf } from './slopes.ts';

/**
 * - `slope`: the derivative is steady about the point, and differences give another.
 * - `kink`: the derivative is another as soon as the inputs move.
 * - `jump`: so is the value.
 */
export type Fault = 'slope' | 'kink' | 'jump';

export interface Finding {
  fault?: Fault;
  /** The one that shows the fault, or else the best. */
  estimate?: Estimate;
  /** Short steps after which the function has gone another way, if it does. */
  steps: number[];
}

/** A gap counts if it is this many times its uncertainty. */
const CLEAR = 6;

/** The rounding error of the sum. Without a trace, a function with next to no values may be nothing but the rounding of numbers near 1. */
function roundoffOf(line: Line): number {
  if (line.sum.subject.traced) return line.sum.roundoff;
  const changes = new Set(line.steps.flatMap((step) => [line.at(step).change, line.at(-step).change]));
  return changes.size <= 6 ? 8 * Number.EPSILON * largestOf(line.sum.weights) : 0;
}

/** Rounding can swallow a short step whole, and give a steady but false quotient. It shows as noise at the next step up. */
function hiddenNoise(line: Line, { side, rung, step, gap }: Estimate): number {
  // One spacing alone could be a multiple of the rounding's own.
  const reach = Math.min(2 * (line.steps[rung - 1] ?? 4 * step), 0.9), noise = Math.max(noiseWithin(line, side, reach), noiseWithin(line, side, 0.773 * reach));
  if (CLEAR * noise < (Math.abs(gap) * step) / 256) return noise;
  // A kink looks like noise too, but it also shows in a trace, or in the fourth difference of the slopes.
  if (line.sum.subject.traced) return flipsAt(line, sidesOf(side).map((sign) => sign * reach)).length ? 0 : noise;
  const bend = [1, -4, 6, -4, 1].reduce((sum, weight, i) => sum + weight * line.turnAt(reach * (side ? (side * i) / 4 : i / 2 - 1)), 0);
  return Math.abs(bend) * reach > 16 * noise ? 0 : noise;
}

function contradiction(line: Line, estimates: Estimate[]): Finding | undefined {
  const { steps, tolerance, sum } = line;
  const isOverruled = ({ gap, rung }: Estimate): boolean =>
    estimates.some((coarser) => coarser.rung < rung && Math.abs(coarser.gap) + coarser.uncertainty < Math.abs(gap) / 256);
  let rest = estimates.filter((estimate) => Math.abs(estimate.gap) > tolerance + CLEAR * estimate.uncertainty && !isOverruled(estimate));
  const beyond = (noise: number): Estimate[] => rest.filter(({ gap, rung }) => Math.abs(gap) > sum.slack + noise / steps[rung + 1]);
  if (rest.length) rest = beyond(2 * roundoffOf(line));
  while (rest.length) {
    const { gap } = rest.at(-1)!, isAlike = (estimate: Estimate): boolean => Math.abs(estimate.gap - gap) < Math.abs(gap) / 2;
    rest = beyond(CLEAR * hiddenNoise(line, rest.find(isAlike)!));
    const plateau = rest.filter(isAlike), finding = plateau.length ? faultOf(line, plateau.at(-1)!, bestOf(plateau)!) : undefined;
    if (finding) return finding;
    rest = rest.filter((estimate) => !isAlike(estimate));
  }
  return undefined;
}

function jumpOf(line: Line, side: 1 | -1): Finding | undefined {
  const steps = line.steps.slice(-8), step = steps.at(-1)!, { change, noise } = line.at(side * step), size = Math.abs(change);
  const isSteady = steps.every((other) => Math.abs(line.at(side * other).residual - change) < size / 8);
  if (!isSteady || size < 1e8 * noise || size < CLEAR * roundoffOf(line) || size < line.sum.slack || isPlain(line, [side * step])) return undefined;
  return { fault: 'jump', estimate: { side, rung: line.steps.length - 2, step, gap: change / (side * step), uncertainty: 0 }, steps: [side * step] };
}

function bestOf(estimates: Estimate[], cost = (estimate: Estimate): number => estimate.uncertainty): Estimate | undefined {
  return estimates.reduce((best, estimate) => (cost(estimate) < cost(best) ? estimate : best), estimates[0]);
}

/** `claim` is the slope under test, less the adjoint's. */
export function examine(line: Line, claim = 0): Finding {
  const agreed = agreement(line, claim);
  if (agreed) return { estimate: agreed, steps: [] };
  const series = ([0, 1, -1] as const).map((side) => estimatesOf(line, side, claim));
  let finding = line.reach === 'short' ? jumpOf(line, 1) ?? jumpOf(line, -1) : undefined;
  for (const estimates of series) finding ??= contradiction(line, estimates);
  return finding ?? { estimate: bestOf(series.flat(), ({ gap, uncertainty }) => Math.abs(gap) + uncertainty), steps: [] };
}
