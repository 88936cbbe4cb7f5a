// A trace stands for a whole box only if every decision in it goes the same way throughout.
import type { Decision, Trace } from '../trace/trace.ts';
import { notEnclosable, spelt, undecidedBranch, undecidedValue } from './errors.ts';
import { areAlike } from './forward.ts';
import { changesSign, compare, type Interval, isPoint, magnitude, mayBeNaN, NOWHERE, truthOf } from './interval.ts';

/** Unlike a point, it is not both zeros. */
const isOneNumber = (x: Interval): boolean => x === NOWHERE || (isPoint(x) && !changesSign(x));

/** No smaller box would mend these. */
function checkHidden({ kind, site, rule }: Decision, x: Interval): void {
  if (kind === 'opaque' && !rule) notEnclosable(site, 'a solver, solve or an inner derivative', 'Write it out as arithmetic, or keep the wrt arguments away from it');
  if (kind === 'opaque' && !isOneNumber(x)) notEnclosable(site, 'a function with a custom rule', 'Call the function without its rule, or keep the wrt arguments away from it');
  if (kind === 'stopped' && !isOneNumber(x)) notEnclosable(site, 'stopGradient in a function that is only known at run time', 'Name the function where enclose is called');
}

function check(trace: Trace, { kind, site, a, b }: Decision, ranges: Interval[]): void {
  const x = ranges[a], y = ranges[b];
  if (x === NOWHERE) return;
  switch (kind) {
    case 'opaque': case 'stopped': return;
    case 'truthy': return void (truthOf(x) ?? undecidedBranch(site, `whether ${spelt(x)} is 0`));
    case 'finite': return void (magnitude(x) < Infinity || isPoint(x) || undecidedBranch(site, `whether ${spelt(x)} is finite`));
    case 'integer': return void (Math.trunc(x.low) === Math.trunc(x.high) || undecidedBranch(site, `the integer part of ${spelt(x)}`));
  }
  // Only a comparison has a second operand.
  if (!b) return void ((kind === 'exact' ? isPoint(x) : isOneNumber(x)) || undecidedValue(site, x));
  if (compare(kind, x, y) === undefined && (mayBeNaN(x) || !areAlike(trace, a, b))) undecidedBranch(site, `whether ${spelt(x)} ${kind} ${spelt(y)}`);
}

/** Throws for the first decision that could go another way. The intervals of what follows that mean nothing. */
export function checkDecisions(trace: Trace, ranges: Interval[]): void {
  const { decisions, leak } = trace.watch!;
  if (leak?.kind === 'stopped') notEnclosable(leak.site, 'an object that goes through stopGradient', 'Stop each number on its own');
  if (leak) notEnclosable(leak.site, 'state outside the function, which this function with a custom rule could read', 'Keep that state local, or call the function without its rule');
  for (const decision of decisions) {
    checkHidden(decision, ranges[decision.a]);
    check(trace, decision, ranges);
  }
}
