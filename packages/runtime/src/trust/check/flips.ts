// Where two watched calls went different ways.
import { BLOCK, operations } from '../../trace/operations.ts';
import type { Decision, Trace } from '../../trace/trace.ts';
import type { Line } from './line.ts';

/** The choices that one comparison or operation of the source made, in order. */
interface Choices {
  site: string;
  /** The kind of a decision, or the name of an operation. */
  kind: string;
  outcomes: number[];
}

export interface Flip {
  site: string;
  kind: string;
  /** How many times it ran at the point, and after the step. */
  counts: [number, number];
}

function outcomeOf(trace: Trace, { kind, a, b }: Decision): number | undefined {
  const x = trace.value(a), y = trace.value(b);
  switch (kind) {
    case '<': case '>=': return +(x < y);
    case '>': case '<=': return +(x > y);
    case 'truthy': return +!x;
    case 'finite': return +Number.isFinite(x);
    case 'integer': return Math.trunc(x);
    case 'exact': return +Number.isInteger(x);
    case 'stopped': case 'opaque': return undefined;
    default: return +(x === y);
  }
}

/** Which of its smooth pieces an operation is on, if it has several. */
function pieceOf(name: string, x: number, y: number, r: number): number | undefined {
  switch (name.replace('Math.', '')) {
    case 'abs': return Math.sign(x) + 0;
    case 'min': case 'max': return +(x > y) - +(x < y);
    case 'hypot': case 'sqrt': case 'cbrt': return +!r;
    case '**': return Number.isInteger(y) ? undefined : +!x;
    case 'atan2': return y > 0 || Math.abs(r) < 3 ? +!(x || y) : r > 0 ? 2 : 3;
    case '%': return Math.round((x - r) / y);
    case 'floor': case 'ceil': case 'round': case 'trunc': case 'sign': case 'clz32': case 'imul': return r;
    default: return undefined;
  }
}

function choicesOf(trace: Trace): Map<string, Choices> {
  const found = new Map<string, Choices>(), { links } = trace, { decisions, sites } = trace.watch!;
  function note(site: string | undefined, kind: string, outcome: number | undefined): void {
    if (site === undefined || outcome === undefined) return;
    const key = `${kind} ${site}`;
    (found.get(key) ?? found.set(key, { site, kind, outcomes: [] }).get(key)!).outcomes.push(outcome);
  }
  for (const decision of decisions) note(decision.site, decision.kind, outcomeOf(trace, decision));
  for (let node = 1; node < trace.size; node++) {
    const { name, code } = operations.byCode[trace.code(node)];
    if (code > BLOCK) note(sites[node], name, pieceOf(name, trace.value(links[3 * node + 1]), trace.value(links[3 * node + 2]), trace.value(node)));
  }
  return found;
}

/** Decisions come before operations, each in the order of their first use. */
export function flipsBetween(before: Trace, after: Trace): Flip[] {
  const later = choicesOf(after);
  return [...choicesOf(before)].flatMap(([key, { site, kind, outcomes }]): Flip[] => {
    const others = later.get(key)?.outcomes ?? [], differs = outcomes.some((outcome, i) => i < others.length && outcome !== others[i] && outcome === outcome);
    return differs ? [{ site, kind, counts: [outcomes.length, others.length] }] : [];
  });
}

export function flipsAt(line: Line, steps: number[]): Flip[] {
  const { subject } = line.sum, { traced } = subject;
  return steps.flatMap((step) => {
    const moved = traced && subject.watch(line.pointAt(step));
    return moved ? flipsBetween(traced.trace, moved.trace) : [];
  });
}

/** Whether a trace shows the same smooth operations at the point and after each step, and hides nothing. */
export function isPlain(line: Line, steps: number[]): boolean {
  const decisions = line.sum.subject.traced?.trace.watch!.decisions;
  return !!decisions && !decisions.some(({ kind }) => /^(opaque|stopped|exact)$/.test(kind)) && !flipsAt(line, steps).length;
}
