// The operators, as differentiated code calls them. Each finds its derivative as nodes of a region's trace, by inputs that only it has.
import { checkOrder } from '../higher/taylor.ts';
import { checkedWrt, inputsOf, namesOf, type Options, packed, unpacked, type Wrt } from '../operators/inputs.ts';
import { type Layout, layoutOf } from '../shapes/layout.ts';
import { followShadows, resultLayout } from '../shapes/results.ts';
import { Shape } from '../shapes/shape.ts';
import { cellOf, newShadows, type Twins } from '../shapes/twins.ts';
import { type Nodes, nodesLike, scalarOf } from '../trace/call.ts';
import { copyNodes, sourcesOf } from '../trace/graph.ts';
import { INPUT } from '../trace/operations.ts';
import { SeriesNodes } from '../trace/series-nodes.ts';
import { adjointNodes, gradientNodes, tangentNodes } from '../trace/symbolic.ts';
import { range, type Trace } from '../trace/trace.ts';
import { EXTRA, type Job, LIST, OPTIONS } from './host.ts';
import type { Region } from './region.ts';

type Twinned = [value: unknown, twin: unknown];

interface Shadowed extends Nodes {
  shadows: Twins;
}

interface Call {
  region: Region;
  trace: Trace;
  wrt: Wrt;
  inputs: Shadowed;
  result: Twinned;
  value: unknown;
  outputs: Shadowed;
  /** The nodes of the direction, where the operator takes one. */
  seeds: number[];
}

/** The nodes of a direction or a cotangent, which must have `shape`. */
function seedsFor(job: Job, { sweep, trace, shadows }: Region, shape: Shape, wrt: Wrt, name: string): number[] {
  const values = unpacked(wrt, job.frame[EXTRA]), names = namesOf(wrt, name), cells = nodesLike(sweep, shape, values, unpacked(wrt, shadows[EXTRA]), job.at.site, names);
  return Array.from(shape.flatten(values, names), (number, i) => trace.operand(number, cells[i]));
}

/** The operators whose functions take a direction first. */
export const takesDirection = (operator: string): boolean => operator === 'jvp' || operator === 'hvp' || operator === 'taylor';

/** `option` is the operator's other one, beside `wrt`. */
function traced(job: Job, operator: string, order: number, option?: string): Call {
  const { list, at: { site } } = job, wrt = checkedWrt(operator, job.frame[OPTIONS] as Options | undefined, option), positions = [wrt].flat();
  const chosen = inputsOf(wrt, list, site);
  const region = job.open(order, positions), { sweep, trace } = region, shadows = region.shadows[LIST] as unknown[], known = new Map();
  const shadowed = (layout: Layout, root: unknown[]): Shadowed => {
    const shape = new Shape(layout, site), found = followShadows(sweep, layout, root, site);
    return { shape, shadows: found, nodes: Array.from(shape.cells(found)) };
  };
  const inputs = shadowed(layoutOf(chosen, known), positions.map((i) => shadows[i]));
  const seeds = takesDirection(operator) ? seedsFor(job, region, inputs.shape, wrt, 'direction') : [];
  sweep.inputs = new Map([...sweep.inputs ?? [], ...known]);
  const result = job.trace(sweep, list, shadows, region);
  return { region, trace, wrt, inputs, seeds, result, value: result[0], outputs: shadowed(resultLayout(result[0]), [result[1]]) };
}

/** Values like `model` whose numbers are those of `nodes`, packed as `wrt` asks. A closure carries over with its shadow. */
function shaped(job: Job, trace: Trace, { shape, shadows: models }: Shadowed, nodes: number[], wrt: Wrt = 0): Twinned {
  const shadows = newShadows(shape.layout, job.at.site);
  shape.setCells(shadows, nodes);
  for (const part of shape.layout) {
    part.values.forEach((value, i) => {
      if (typeof value !== 'function') return;
      const [from, key] = cellOf(part, models[part.index], i), [to] = cellOf(part, shadows[part.index], i);
      if (from && to) to[key] = from[key];
    });
  }
  return [packed(wrt, job.born(shape.make(trace.values(nodes)))), packed(wrt, shadows[0])];
}

const listOf = (job: Job, items: Twinned[]): Twinned => [job.born([items.map(([value]) => value) as never]), items.map(([, twin]) => twin)];

const rowsOf = (job: Job, trace: Trace, rows: number[][]): Twinned =>
  listOf(job, rows.map((row) => [job.born([trace.values(row) as never]), Float64Array.from(row)]));

const closed = ({ region }: Pick<Call, 'region'>, [value, shadow]: Twinned): Twinned => [value, region.close(value, shadow)];

const gradientOf = (job: Job, call: Call): number[] => gradientNodes(call.trace, call.inputs.nodes, scalarOf(call, job.at.site));

export function hostGrad(job: Job): Twinned {
  const call = traced(job, 'grad', 1);
  return closed(call, shaped(job, call.trace, call.inputs, gradientOf(job, call), call.wrt));
}

export function hostValueAndGrad(job: Job): Twinned {
  const call = traced(job, 'valueAndGrad', 1);
  return closed(call, listOf(job, [call.result, shaped(job, call.trace, call.inputs, gradientOf(job, call), call.wrt)]));
}

export function hostJvp(job: Job): Twinned {
  const call = traced(job, 'jvp', 1), { trace, inputs, outputs, seeds } = call;
  return closed(call, listOf(job, [call.result, shaped(job, trace, outputs, tangentNodes(trace, inputs.nodes, seeds, outputs.nodes))]));
}

export function hostHvp(job: Job): Twinned {
  const call = traced(job, 'hvp', 2), { trace, inputs, seeds } = call;
  return closed(call, shaped(job, trace, inputs, tangentNodes(trace, inputs.nodes, seeds, gradientOf(job, call)), call.wrt));
}

function jacobianRows(trace: Trace, inputs: number[], outputs: number[]): number[][] {
  if (outputs.length < inputs.length) return outputs.map((output) => gradientNodes(trace, inputs, output));
  const columns = inputs.map((input) => tangentNodes(trace, [input], [trace.constant(1)], outputs));
  return outputs.map((_, row) => columns.map((column) => column[row]));
}

export function hostJacobian(job: Job): Twinned {
  const call = traced(job, 'jacobian', 1, 'mode');
  return closed(call, rowsOf(job, call.trace, jacobianRows(call.trace, call.inputs.nodes, call.outputs.nodes)));
}

export function hostHessian(job: Job): Twinned {
  const call = traced(job, 'hessian', 2);
  return closed(call, rowsOf(job, call.trace, jacobianRows(call.trace, call.inputs.nodes, gradientOf(job, call))));
}

function orderOf({ frame, at }: Job): number {
  const order = (frame[OPTIONS] as { order?: unknown } | undefined)?.order;
  checkOrder(at.site, order);
  return order;
}

export function hostTaylor(job: Job): Twinned {
  const order = orderOf(job), call = traced(job, 'taylor', order, 'order'), { trace, inputs, outputs, seeds } = call, series = new SeriesNodes(trace, outputs.nodes, order);
  const terms = range(0, order).map((degree) => shaped(job, trace, outputs, series.next(inputs.nodes, degree ? [] : seeds, outputs.nodes)));
  return closed(call, listOf(job, [call.result, ...terms]));
}

export function hostOdeTaylor(job: Job): Twinned {
  const order = orderOf(job), call = traced(job, 'odeTaylor', order, 'order'), { region, trace, wrt, inputs: { shape, nodes }, result: [value, shadow] } = call;
  const values = unpacked(wrt, value), names = namesOf(wrt, 'the rate'), cells = nodesLike(region.sweep, shape, values, unpacked(wrt, shadow), job.at.site, names);
  const rates = Array.from(shape.flatten(values, names), (number, i) => trace.operand(number, cells[i])), series = new SeriesNodes(trace, rates, Math.max(order - 1, 0)), terms = [nodes];
  for (let degree = 1; degree <= order; degree++) terms.push(degree > 1 ? series.next(nodes, terms[degree - 1], rates).map((term) => series.scaled(term, 1 / degree)) : rates);
  return closed(call, listOf(job, terms.map((term) => shaped(job, trace, call.inputs, term, wrt))));
}

/** What a pullback needs: the call, and which of its inputs the numbers are that it is handed back. */
type Recorded = Omit<Call, 'region'> & { saved: number[] };

/** Gives the value, the numbers that it was made from, and the record. The numbers carry the pullback's outer derivatives until it is called. */
export function hostVjp(job: Job): Twinned {
  const call = traced(job, 'vjp', 1), { trace } = call, needed = sourcesOf(trace, call.outputs.nodes);
  const saved = range(0, needed.length).filter((node) => needed[node] && trace.code(node) === INPUT), recorded: Recorded = { ...call, saved };
  return closed(call, listOf(job, [call.result, [job.born([trace.values(saved) as never]), Float64Array.from(saved)], [recorded, undefined]]));
}

export function hostPullback(job: Job): Twinned {
  const { trace, wrt, inputs, outputs, saved } = job.frame[OPTIONS] as Recorded, region = job.open(0);
  const seeds = seedsFor(job, region, outputs.shape, 0, 'cotangent'), standIns = seeds.map((seed) => trace.input(region.trace.value(seed)));
  const handed = (region.shadows[LIST] as (Float64Array | undefined)[] | undefined)?.[0];
  const outer = new Map([...saved.map((node, i): [number, number] => [node, handed?.[i] ?? 0]), ...standIns.map((node, i): [number, number] => [node, seeds[i]])]);
  const adjoints = adjointNodes(trace, inputs.nodes, standIns, outputs.nodes), copies = copyNodes(trace, region.trace, adjoints, (node) => outer.get(node) ?? 0);
  return closed({ region }, [packed(wrt, job.born(inputs.shape.make(trace.values(adjoints)))), packed(wrt, inputs.shape.shadows(copies))]);
}
