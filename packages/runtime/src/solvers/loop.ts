// A loop that is tagged `@fixedpoint`. It runs with no derivatives; then one more iteration is traced, and undone.
import { Replay } from '../checkpoints/replay.ts';
import { type Job, OPTIONS } from '../hosted/host.ts';
import type { Region } from '../hosted/region.ts';
import type { Limits } from '../numerics/limits.ts';
import { BLOCK, INPUT, SUBTRACT } from '../trace/operations.ts';
import { nodesUnder } from '../trace/record.ts';
import type { Trace } from '../trace/trace.ts';
import type { Holder } from '../values.ts';
import { noLimit } from './errors.ts';
import { resolve, unknowable } from './implicit.ts';
import { LoopState, type Slot } from './loop-state.ts';

interface LoopOptions extends Limits {
  /** The fields that hold the named variables. */
  named: string[];
}

/** Traces one iteration, and puts back everything that it wrote. */
function probe(job: Job, region: Region, state: LoopState, site: string): (number | undefined)[] {
  const replay = (region.sweep.replay = new Replay());
  try {
    job.trace(region.sweep, [true], undefined, region);
    return state.later(site);
  } finally {
    replay.journals[0].undo();
  }
}

/** The slots that an iteration only hands round, as it does the fixed ends of two buffers that swap. */
function unmoved(slots: Slot[], later: (number | undefined)[]): Set<number> {
  const positions = new Map(slots.map(({ node }, i) => [node, i])), found = new Set<number>();
  slots.forEach((_, first) => {
    let at = positions.get(later[first]!);
    for (let steps = 0; at !== undefined && at !== first && steps < 16; steps++) at = positions.get(later[at]!);
    if (at === first) found.add(first);
  });
  return found;
}

/** The named slots that change, and every changing slot that those are made from, in any number of iterations. */
function stateOf(trace: Trace, start: number, slots: Slot[], later: (number | undefined)[], fixed: Set<number>): number[] {
  const positions = new Map(slots.map(({ node }, i) => [node, i])), found: number[] = [], seen = new Set<number>();
  const work = slots.filter(({ isNamed }) => isNamed).map(({ node }) => node);
  for (let node = work.pop(); node !== undefined; node = work.pop()) {
    if (seen.size === seen.add(node).size) continue;
    const position = positions.get(node), code = trace.code(node), a = trace.links[3 * node + 1];
    if (position !== undefined && !fixed.has(position)) work.push(later[found[found.push(position) - 1]] ?? 0);
    else if (node >= start && code === BLOCK) for (const input of Array.from(trace.blocks[a].inputs)) work.push(input);
    else if (node >= start && code > INPUT) work.push(a, trace.links[3 * node + 2]);
  }
  return found.sort((i, j) => i - j);
}

export function hostFixedLoop(job: Job): [unknown, unknown] {
  if (job.mode === 'plain') return [job.plain([false]), undefined];
  const { named, ...limits } = job.frame[OPTIONS] as LoopOptions, { site } = job.at, region = job.open(0), { trace, sweep } = region, entered = trace.size;
  const iterations = job.plain([false]) as number, met = new Set(sweep.outside?.shadows.keys());
  const unknown = unknowable(trace, entered, site), variables = job.frame[0] as Holder;
  let start = trace.size, state = new LoopState(region, variables, named), later = probe(job, region, state, site);
  // An object from outside that only now has a shadow may carry part of the state, so it gets inputs too.
  if ([...sweep.outside?.shadows ?? []].some(([primal, shadow]) => !met.has(primal) && nodesUnder(shadow).length)) {
    state.assign(state.slots.map(({ prior }) => prior ?? unknown));
    [start, state] = [trace.size, new LoopState(region, variables, named)];
    later = probe(job, region, state, site);
  }
  const { slots } = state, fixed = unmoved(slots, later), positions = stateOf(trace, start, slots, later, fixed);
  const unknowns = positions.map((i) => slots[i].node), isState = new Set(positions);
  const residuals = positions.map((i) => trace.apply(SUBTRACT, (later[i] ?? noLimit(site)) || trace.constant(trace.value(slots[i].node)), slots[i].node));
  const replaced = new Map(slots.flatMap(({ node, prior }, i): [number, number][] => (isState.has(i) ? [] : [[node, fixed.has(i) ? prior ?? unknown : unknown]])));
  const settle = resolve({ trace, start, unknowns, residuals, replaced, limits, site }, region.outerOrder, { what: 'this loop', iterations });
  // Any other variable is what an iteration makes of the limit, unless there was none.
  const isKept = ({ prior }: Slot, i: number): boolean => fixed.has(i) || (!iterations && prior !== undefined);
  const ends = settle(slots.map((slot, i) => (isState.has(i) ? slot.node : isKept(slot, i) ? 0 : later[i] ?? 0)));
  state.assign(slots.map((slot, i) => (isState.has(i) ? ends[i] : isKept(slot, i) ? slot.prior ?? unknown : later[i] === undefined ? unknown : ends[i])));
  return [iterations, region.close(undefined, undefined)];
}
