// The lines that a check tries for one sum: one for each band of inputs, and another with longer steps where that leaves doubt.
import { gapAt } from './differences.ts';
import { bandsOf } from './directions.ts';
import { fails, judge, type Verdict } from './judge.ts';
import { Line, type Sum } from './line.ts';

/** Differences that agree no better than this have tested nothing. */
export const VAGUE = 0.01;

/** Inputs below `SMALL` are tried again with wide steps, unless differences are already `SHARP`. */
const SMALL = 1 / 16, SHARP = 1e-4;

/** How closely differences bear out the gradient, in proportion. One that is zero has no size, so any estimate will do. */
export function accuracyOf({ line: { size }, finding: { estimate } }: Verdict): number {
  return !estimate ? Infinity : size && (Math.abs(estimate.gap) + estimate.uncertainty) / size;
}

/** Whether the longest steps show a change that the slopes do not, as the stairs of a loop with a coarse tolerance would. */
function hasStairs(line: Line): boolean {
  const gap = Math.abs(gapAt(line, 0, 0)), [step] = line.steps;
  return gap > VAGUE * line.size + (16 * line.at(step).noise) / step && Math.abs(line.turnAt(step) + line.turnAt(-step)) < gap / 4;
}

export function* verdictsOf(sum: Sum, inputs: number[]): Generator<Verdict> {
  const { subject, gradient } = sum, isSmall = (i: number): boolean => subject.x[i] !== 0 && Math.abs(subject.x[i]) < SMALL;
  for (const band of bandsOf(subject, inputs, gradient)) {
    const verdict = judge(new Line(sum, band)), accuracy = accuracyOf(verdict), small = band.filter(isSmall);
    const wide = small.length && (accuracy > SHARP || !verdict.line.size) ? judge(new Line(sum, small, 'wide')) : undefined;
    // Only a trace can show that rounding swallowed every short step. Without one, the wide steps have the last word.
    const isOverruled = verdict.finding.fault === 'slope' && wide?.line.size && accuracyOf(wide) < Math.min(VAGUE, accuracy / 4) && !subject.traced;
    if (!isOverruled) yield verdict;
    else if (small.length < band.length) yield judge(new Line(sum, band.filter((i) => !isSmall(i))));
    if (wide) yield wide;
    if (!fails(verdict) && (accuracy > VAGUE || hasStairs(verdict.line))) yield judge(new Line(sum, band, 'long'));
  }
}
