// Finds the inputs that are indices, counts or flags. They have no derivative, and the function may not survive a fraction in them.
import { peakTapeBytes } from '../../tape.ts';
import { sourcesOf } from '../../trace/graph.ts';
import { NODE_BYTES, type Trace } from '../../trace/trace.ts';
import { groupBy, scatter } from './directions.ts';
import { flipsBetween } from './flips.ts';
import type { Sum } from './line.ts';
import { attempt, type Subject } from './subject.ts';

const LONG = 1 / 1024, SHORT = 1e-12;

/** After this many groups have been tried, the rest are held without trial. A group this small is tried one input at a time. */
const MOST_TRIALS = 32, FEW = 8;

const CONTINUOUS = /abs|min|max|hypot|sqrt|cbrt|\*\*/;

/** A run that outgrows the usual tape this much is taken to be endless, as `while (n--)` is for a fraction. */
const endlessAfter = (bytes: number): number => 16 * bytes + (1 << 20);

/** Whether a jump comes of an ordinary branch that is tied here. A loop would run more or less often, and a flag would have no slope. */
function isBranch(before: Trace, after: Trace, hasSlope: () => boolean): boolean {
  const flips = flipsBetween(before, after).filter(({ kind }) => !CONTINUOUS.test(kind));
  return flips.length > 0 && flips.every(({ kind, counts }) => counts[0] === counts[1] && (/^[<>]|sign|atan2/.test(kind) || (/=|truthy/.test(kind) && hasSlope())));
}

/** Without a trace, a change is taken for rounding if it is tiny and has few digits, as what is left after cancellation does. */
function isRounding(sum: Sum, result: number, change: number): boolean {
  return sum.subject.traced ? Math.abs(sum.weights[result] * change) < 4 * sum.roundoff : Math.abs(change) < 1e-9 && Math.fround(change) === change;
}

function isDiscrete(sum: Sum, inputs: number[], limit: number): boolean {
  const { subject, weights } = sum, { x, y, traced } = subject;
  const directionOf = (step: number): Float64Array => {
    const direction = new Float64Array(x.length);
    for (const i of inputs) direction[i] = Math.abs(scatter(i, 3)) * Math.max(step, 4 * subject.spacingOf(i) * Math.abs(x[i]));
    return direction;
  };
  const long = directionOf(LONG), short = directionOf(SHORT), expected = subject.tangent(x, short);
  let failures = 0;
  for (const sign of [1, -1]) {
    const point = subject.moved(long, sign), moved = traced && subject.watch(point, limit);
    const ends = traced ? moved : attempt(() => subject.gradient(point, weights), limit);
    const [far, near] = [point, subject.moved(short, sign)].map((at) => ends && attempt(() => subject.values(at)));
    if (far?.length !== y.length || near?.length !== y.length) return true;
    if (y.some((number, j) => Number.isFinite(number) && !Number.isFinite(near[j]))) failures++;
    const jumps = y.some((number, j) => Math.abs(near[j] - number) > Math.max(Math.abs(far[j] - number) / 4, 1e-9 * Math.abs(number), 4 * Math.abs(expected[j]) || 0)
      && !isRounding(sum, j, near[j] - number));
    if (jumps && !(moved && isBranch(traced.trace, moved.trace, () => subject.tangent(point, long).some(Boolean)))) return true;
  }
  // One side alone may be past the edge of the function's domain.
  return failures === 2;
}

/** The `file:line` of the first thing that goes another way when every input gains or loses a fraction. */
export function firstFlipOf(subject: Subject): string | undefined {
  const trace = subject.traced?.trace;
  if (!trace) return undefined;
  const direction = new Float64Array(subject.x.length), limit = endlessAfter(trace.size * NODE_BYTES);
  for (const i of subject.inputs) direction[i] = LONG;
  const moved = [1, -1].flatMap((sign) => subject.watch(subject.moved(direction, sign), limit) ?? []);
  return (moved.flatMap((call) => flipsBetween(trace, call.trace))[0] ?? trace.watch!.decisions[0])?.site;
}

export function discreteInputs(sum: Sum): number[] {
  const { subject, weights, gradient } = sum, { x } = subject;
  const whole = subject.inputs.filter((i) => Number.isInteger(x[i]) && Math.abs(x[i]) <= 2 ** 32);
  if (!whole.length) return [];
  const { traced } = subject, asked = traced && sourcesOf(traced.trace, traced.trace.watch!.decisions.flatMap(({ a, b }) => [a, b]));
  const limit = endlessAfter(traced ? traced.trace.size * NODE_BYTES : peakTapeBytes(() => subject.gradient(x, weights)));
  const roleOf = (i: number): string => `${subject.pathOf(i).replace(/\[.*?]/g, '')} ${!gradient[i]} ${asked?.[traced!.inputs.nodes[i]]}`;
  let trials = 0;
  function among(group: number[]): number[] {
    if (trials++ >= MOST_TRIALS) return gradient[group[0]] && asked && !asked[traced!.inputs.nodes[group[0]]] ? [] : group;
    return !isDiscrete(sum, group, limit) ? [] : group.length === 1 || group.length > FEW ? group : group.flatMap((i) => among([i]));
  }
  return groupBy(whole, roleOf).flatMap(among);
}
