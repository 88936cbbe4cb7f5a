// Finds the line of source behind a failed check, from the watched trace.
import type { Traced } from '../../trace/call.ts';
import { dependentsOf, sourcesOf } from '../../trace/graph.ts';
import { ADD, BLOCK, operations, TERM } from '../../trace/operations.ts';
import type { Decision, Trace } from '../../trace/trace.ts';
import { times } from '../../values.ts';
import type { Finding } from './examine.ts';
import { flipsAt } from './flips.ts';
import type { Line, Sum } from './line.ts';

/** Why a check failed. */
export type Cause = 'not-finite' | 'not-repeatable' | 'rule' | 'branch' | 'loop' | 'stop-gradient' | 'unknown';

export interface Blame {
  cause: Cause;
  site?: string;
  /** What was found there, and the remedy. */
  text: string;
}

const LIMIT = 'Tag the loop /* @fixedpoint */ with the variables that converge, or use findRoot, with the loop as its solver if you like.';

const reachedBy = ({ trace, inputs }: Traced, moved: number[]): Uint8Array => dependentsOf(trace, moved.map((i) => inputs.nodes[i]));

const nameOf = (kind: string): string => (kind.startsWith('Math.') ? kind : /^[a-z]/.test(kind) ? 'the test or conversion' : `the ${/[<>=]/.test(kind) ? 'comparison' : 'operator'} ${kind}`);

/** The first operation on the way from `inputs` to the results that has a value, or a derivative, which is not finite. */
export function blameSingular({ subject, weights }: Pick<Sum, 'subject' | 'weights'>, inputs: number[], inValue: boolean, adjoints?: Float64Array): Blame {
  const { traced } = subject, cause = 'not-finite';
  if (!traced) return { cause, text: '' };
  const { trace, outputs } = traced, { links, numbers } = trace, { sites, decisions } = trace.watch!;
  const reached = reachedBy(traced, inputs), used = sourcesOf(trace, outputs.nodes.filter((_, j) => weights[j]));
  const node = used.findIndex((isUsed, at) => isUsed > 0 && reached[at] > 0 && adjoints?.[at] !== 0 && trace.code(at) !== BLOCK
    && (inValue ? !Number.isFinite(trace.value(at)) : [1, 2].some((k) => reached[links[3 * at + k]] && !Number.isFinite(numbers[3 * at + k]))));
  const ruled = node > 0 && !sites[node] && decisions.find(({ results }) => results?.some((result) => result >= node));
  if (ruled) return { cause, site: ruled.site, text: `${ruled.rule} gives a ${inValue ? 'value' : 'derivative'} that is not finite.` };
  if (!sites[node]) return { cause, text: '' };
  const { name } = operations.byCode[trace.code(node)], [x, y] = [1, 2].map((k) => trace.value(links[3 * node + k]));
  const operation = name.startsWith('Math.') ? `${name}(${links[3 * node + 2] ? `${x}, ${y}` : x})` : `${x} ${name} ${y}`;
  const slope = [1, 2].map((k) => numbers[3 * node + k]).find((number) => !Number.isFinite(number));
  return { cause, site: sites[node], text: `${operation} ${inValue ? `is ${trace.value(node)}` : `has the derivative ${slope}`}. `
    + 'Keep its operands inside its domain, or treat this case in a branch of its own.' };
}

/** The calls of custom rules that lie between the line's inputs and its sum. */
function rulesOn({ sum, inputs }: Line, traced: Traced): Decision[] {
  const reached = reachedBy(traced, inputs), used = sourcesOf(traced.trace, traced.outputs.nodes.filter((_, j) => sum.weights[j]));
  const calls = traced.trace.watch!.decisions.filter(({ rule, a }) => rule && reached[a]);
  return [...new Map(calls.map((call) => [call.results, call])).values()].filter(({ results }) => results!.some((node) => used[node]));
}

/** How much more the result of a rule changes from one trace to the other than its slopes in `trace` say. */
function excessOf(trace: Trace, result: number, change: (node: number) => number): number {
  const { links, numbers } = trace, open = [links[3 * result + 1]];
  let excess = change(result);
  for (const node of open) {
    if (trace.code(node) === ADD) open.push(links[3 * node + 1], links[3 * node + 2]);
    else if (trace.code(node) === TERM) excess -= times(change(links[3 * node + 1]), numbers[3 * node + 1]);
  }
  return excess;
}

/** The rule whose own slopes account for the gap. */
function wrongRule(line: Line, traced: Traced, { estimate, steps }: Finding): Decision | undefined {
  const { subject } = line.sum, { trace } = traced, rules = rulesOn(line, traced), ends = [steps[0] / 4, (steps[1] ?? 0) / 4];
  const [a, b] = rules.length ? ends.map((step) => subject.watch(line.pointAt(step))?.trace) : [];
  if (!a || !b) return undefined;
  // Nodes have the same numbers in each trace until a branch parts them.
  let shared = 1;
  while (shared < trace.size && [a, b].every((other) => [0, 1, 2].every((k) => other.links[3 * shared + k] === trace.links[3 * shared + k]))) shared++;
  const adjoints = line.sum.adjointsIn(traced), shares = new Map<string, [Decision, number]>();
  for (const call of rules) {
    const key = `${call.rule} ${call.site}`, entry = shares.get(key) ?? shares.set(key, [call, 0]).get(key)!;
    for (const node of call.results!) if (node && node < shared) entry[1] += times(adjoints[node], excessOf(trace, node, (at) => a.value(at) - b.value(at))) / (ends[0] - ends[1]);
  }
  const [worst, share] = [...shares.values()].sort((p, q) => Math.abs(q[1]) - Math.abs(p[1]))[0];
  return Math.abs(share) > Math.abs(estimate!.gap) / 4 ? worst : undefined;
}

/** Only a rule with both `jvp` and `vjp` can make the two modes differ. `wrong` is the one that differences contradict. */
export function blameModes(line: Line, finding: Finding, wrong: 'jvp' | 'vjp' | undefined): Blame {
  const { traced } = line.sum.subject, part = wrong ?? 'jvp or the vjp', found = traced && wrong === 'vjp' && wrongRule(line, traced, finding);
  const calls = found ? [found] : traced ? rulesOn(line, traced) : [], places = [...new Set(calls.map(({ rule, site }) => `${rule} at ${site}`))];
  if (!calls.length) return { cause: traced ? 'unknown' : 'rule', text: `Look for a mistake in the ${part} of a custom rule.` };
  const others = places.length > 1 ? `, or else that of ${places.slice(1, 4).join(' or ')}` : '';
  return { cause: 'rule', site: calls[0].site, text: `the ${part} of ${calls[0].rule} is wrong${others}. Correct the rule.` };
}

export function blame(line: Line, finding: Finding): Blame {
  const { traced, kernels } = line.sum.subject, { fault, steps } = finding;
  if (!traced && 'rule' in kernels) return { cause: 'rule', text: 'The rule does not give the derivative of its function here.' };
  if (!traced) {
    const likely = fault === 'slope' ? 'a wrong custom rule, stopGradient, or a loop such as bisection' : 'a branch or tie that a small change flips, or a loop that starts at its solution';
    return { cause: 'unknown', text: `The cause may be ${likely}. For a loop that converges, use /* @fixedpoint */ or findRoot.` };
  }
  const rule = fault === 'slope' && wrongRule(line, traced, finding);
  if (rule) return { cause: 'rule', site: rule.site, text: `the derivative that ${rule.rule} gives is not that of its function. Correct the rule.` };
  const reached = reachedBy(traced, line.inputs), hidden = (kind: string): Decision | undefined => traced.trace.watch!.decisions.find((decision) => decision.kind === kind && reached[decision.a]);
  const stopped = fault === 'slope' && hidden('stopped');
  if (stopped) return { cause: 'stop-gradient', site: stopped.site, text: 'stopGradient hides part of the slope, which differences still see. '
    + 'If that is meant, check with the stopped value passed as a separate argument.' };
  const flips = flipsAt(line, steps);
  const loop = flips.find(({ kind, counts }) => /^[<>=!]|truthy/.test(kind) && (counts[0] !== counts[1] || (fault === 'slope' && counts[0] > 1)));
  if (loop) return { cause: 'loop', site: loop.site, text: `${nameOf(loop.kind)} steers a loop, whose iterations are differentiated instead of its limit. ${LIMIT}` };
  if (flips.length) {
    const others = [...new Set(flips.map(({ site }) => site))].slice(1, 4), also = others.length ? `, as does code at ${others.join(' and ')}` : '';
    const remedy = fault === 'slope' ? 'Its steps have no slope: interpolate, or give the trend with withRule.'
      : 'Check at a point nearby, or if the function is smooth here, give that branch the right slope too.';
    return { cause: 'branch', site: flips[0].site, text: `${nameOf(flips[0].kind)} goes another way after a small change${also}, and only the branch taken is differentiated. ${remedy}` };
  }
  const sorted = fault !== 'slope' && hidden('exact'), opaque = hidden('opaque');
  if (sorted && !opaque) return { cause: 'branch', site: sorted.site, text: 'numbers are sorted or looked up by value here, and a small change may break a tie. Check at a point nearby.' };
  if (opaque) return { cause: 'unknown', site: opaque.site, text: `the check cannot see inside ${opaque.rule ?? 'this solver or call'}, which may not be smooth here, or not accurate enough.` };
  return { cause: 'unknown', text: 'No branch, rule or solver accounts for this. Does the function read the same numbers by another name, which counts as a constant?' };
}
