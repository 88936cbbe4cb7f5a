import { refuse } from '../errors.ts';
import { type Interval, isPoint, mayBeNaN } from './interval.ts';

export const spelt = (x: Interval): string => (mayBeNaN(x) ? 'a value that may be NaN' : isPoint(x) ? `${x.low}` : `[${x.low}, ${x.high}]`);

export const undecidedBranch = (site: string, question: string): never =>
  refuse('undecided-branch', site, `the box does not decide ${question}, so one call cannot stand for all of it. Split the box, or write the choice with Math.min, Math.max or Math.abs.`);

export const undecidedValue = (site: string, x: Interval): never =>
  refuse('undecided-branch', site, `this needs one exact number, as an index, a key, a search, a sort or text does, but the box gives ${spelt(x)}. `
    + 'If the number is rounded, split the box. Otherwise use comparisons, Math.min or Math.max in its place.');

export const notEnclosable = (site: string, what: string, remedy: string): never =>
  refuse('not-enclosable', site, `the box reaches ${what}, and no bounds are known for what comes out. ${remedy}.`);

export const badBox = (site: string, problem: string): never => refuse('bad-box', site, `${problem}.`);
