// Difference quotients along a line, less the slope that the gradient claims, so that each should tend to zero.
import type { Line } from './line.ts';

/** Forward, backward, or 0 for central differences. */
export type Side = 1 | -1 | 0;

export interface Estimate {
  side: Side;
  /** The place in the line's steps of the longer of the two that it uses. */
  rung: number;
  step: number;
  /** The slope by differences, less the claim. */
  gap: number;
  uncertainty: number;
}

/** An estimate is judged by at least this many finer ones. */
const WITNESSES = 3;

export const sidesOf = (side: Side): number[] => (side ? [side] : [1, -1]);

const quotient = (line: Line, side: Side, step: number): number =>
  (side ? line.at(side * step).residual / (side * step) : (line.at(step).residual - line.at(-step).residual) / (2 * step));

/** Richardson's extrapolation from one step and the next. */
export function gapAt(line: Line, side: Side, rung: number): number {
  const long = line.steps[rung], short = line.steps[rung + 1], fine = quotient(line, side, short);
  return fine + (fine - quotient(line, side, long)) / ((long / short) ** (side ? 1 : 2) - 1);
}

/** The error that the last digit of the results brings to `gapAt`. */
const floorAt = (line: Line, side: Side, rung: number): number => ((side ? 2 : 1) * line.at((side || 1) * line.steps[rung + 1]).noise) / line.steps[rung + 1];

/**
 * The first estimate that bears out the claim from both sides. For a smooth function and a right claim, that takes few calls.
 * It gives up at a steady gap, since shorter steps may agree only because rounding or a tolerance swallows them.
 */
export function agreement(line: Line, claim: number): Estimate | undefined {
  const { steps, tolerance } = line, isWide = line.reach === 'wide', side = isWide ? 1 : 0;
  const fits = (by: Side, rung: number, within: number): boolean => Math.abs(gapAt(line, by, rung) - claim) <= within + floorAt(line, by, rung);
  const isSteady = (by: Side, rung: number): boolean =>
    !fits(by, rung, tolerance) && Math.abs(gapAt(line, by, rung + 1) - gapAt(line, by, rung)) < Math.abs(gapAt(line, by, rung) - claim) / 3;
  for (let rung = 0; rung + 2 < steps.length && !isSteady(side, rung) && !isSteady(1, rung); rung++) {
    if (!fits(side, rung, tolerance) || !fits(side, rung + 1, tolerance) || !(isWide || fits(1, rung + 1, 100 * tolerance))) continue;
    const gap = gapAt(line, side, rung) - claim;
    return { side, rung, step: steps[rung], gap, uncertainty: Math.abs(gapAt(line, side, rung + 1) - claim - gap) / 4 + floorAt(line, side, rung) };
  }
  return undefined;
}

/**
 * An estimate for each step, coarsest first. The next two show its truncation error.
 * Each finer one shows noise, which is the same in the function at every step, and so shrinks in a quotient as the step grows.
 */
export function estimatesOf(line: Line, side: Side, claim: number): Estimate[] {
  const { steps } = line, gaps = steps.slice(1).map((_, rung) => gapAt(line, side, rung) - claim);
  return gaps.slice(0, -WITNESSES).map((gap, rung) => {
    let uncertainty = floorAt(line, side, rung);
    for (let finer = rung + 1; finer < gaps.length; finer++) {
      const weight = finer === rung + 1 ? 0.5 : steps[finer] / steps[rung + 1];
      if (finer <= rung + WITNESSES || gaps[finer] === gaps[finer]) uncertainty = Math.max(uncertainty, weight * Math.abs(gaps[finer] - gap));
    }
    return { side, rung, step: steps[rung], gap, uncertainty };
  }).filter(({ gap, uncertainty }) => Number.isFinite(gap + uncertainty));
}

/** The noise in the function within `reach`, from the eighth differences of evenly spaced values (Moré and Wild). */
export function noiseWithin(line: Line, side: Side, reach: number): number {
  let table = Array.from({ length: 33 }, (_, i) => line.at(reach * (side ? (side * (i + 1)) / 33 : i / 16 - 1)).residual);
  for (let order = 0; order < 8; order++) table = table.slice(1).map((number, i) => number - table[i]);
  // Eight differences multiply independent errors by the root of 16 choose 8.
  return Math.max(0, ...table.filter(Number.isFinite).map(Math.abs)) / Math.sqrt(12870);
}
