import { refuse } from '../errors.ts';
import { describe } from '../values.ts';

export const badStart = (site: string, x0: unknown): never =>
  refuse('bad-argument', site, `the starting point is ${describe(x0)}. Pass a number, or an array or object of numbers.`);

export const unequalCounts = (site: string, residuals: number, unknowns: number): never =>
  refuse('shape-mismatch', site, `the residual has ${residuals} numbers for ${unknowns} unknowns. Return one for each, or minimise their squares with argmin.`);

export const noLimit = (site: string): never =>
  refuse('no-limit', site, 'the result depends on a value that builds up from one iteration to the next, or that not every iteration sets, '
    + 'so it has no derivative at the limit. Compute it after the iteration has ended, or pass it through stopGradient.');
