// By the mean value theorem, a difference is the slope somewhere in its step. So the slopes there say what a steady gap means.
import { type Estimate, sidesOf } from './differences.ts';
import { scatter } from './directions.ts';
import type { Finding } from './examine.ts';
import { isPlain } from './flips.ts';
import type { Line } from './line.ts';

/** A kink that is nearer than this is at the point, for all that anyone can tell. */
const NEAR = 1e-9, NEAREST = 1e-60;

const SAMPLES = 6;

type Turn = (step: number) => number;

/** How the slope changes along the line, apart from even curvature, which the estimate is blind to. */
function turnOf(line: Line, { side, step }: Estimate): Turn {
  const [from, to] = side ? [(side * step) / 2, side * step] : [-step, step], curvature = (line.turnAt(to) - line.turnAt(from)) / (to - from);
  return (at) => line.turnAt(at) - curvature * at;
}

/** The step, up to `far`, at which the slope turns by `size`, if it does so at once. `least` is a step of a few units in the last place. */
function kinkWithin(turn: Turn, far: number, size: number, least: number): number | undefined {
  let near = Math.sign(far) * NEAREST, before = turn(near), after = turn(far);
  if (!(Math.abs(before) < size)) return near;
  for (let round = 0; round < 60; round++) {
    if (Math.abs(after - before) < size / 256) return undefined;
    const middle = far * Math.sqrt(near / far), found = turn(middle);
    if (Math.abs(found) < size) [near, before] = [middle, found];
    else [far, after] = [middle, found];
  }
  // A steep but smooth function also turns much from one float to the next, and goes on doing so.
  return [1, 2, 3].every((count) => Math.abs(turn(far + Math.sign(far) * count * least) - after) < Math.abs(after - before) / 16) ? far : undefined;
}

/** `finest` and `estimate`, the best, show the same gap. Undefined where it is due to smooth detail, or to kinks at some distance. */
export function faultOf(line: Line, finest: Estimate, estimate: Estimate): Finding | undefined {
  const { side, step, gap } = finest, size = Math.abs(gap) / 4, least = line.steps.at(-1)!;
  const ends = sidesOf(side).map((sign) => sign * step), turn = turnOf(line, finest);
  const samples = ends.map((end) => Array.from({ length: SAMPLES }, (_, i) => turn(end * Math.abs(scatter(i, Math.sign(end))))));
  if (samples.flat().every((found) => Math.abs(found) < size)) return { fault: 'slope', estimate, steps: ends };
  // Past a kink the slopes are steady again, and are what differences give.
  const mean = samples.flat().reduce((sum, found) => sum + found) / (SAMPLES * ends.length);
  if (line.reach !== 'short' || !(Math.abs(mean - gap) < 2 * size) || samples.some((list) => Math.max(...list) - Math.min(...list) > 2.5 * size)) return undefined;
  const kinks = ends.flatMap((end) => (Math.abs(turn(end)) < size ? [] : kinkWithin(turn, end, size, least) ?? []));
  // A loop that starts at its solution has a narrow flat stretch about the point, and one slope on both sides of that.
  const isIsland = kinks.length === 2 && estimate.uncertainty < size / 16
    && ends.every((end) => Math.abs(line.turnAt(end) - gap) < 2 * size || Math.abs(line.turnAt(end / 4) - gap) < size);
  const steps = isIsland ? kinks : kinks.filter((at) => Math.abs(at) < Math.max(NEAR, least));
  return steps.length && !isPlain(line, steps) ? { fault: 'kink', estimate, steps } : undefined;
}
