// One call of a function, as a trace.
import { notScalar } from '../errors.ts';
import { FIRST, type Frame, type Kernels } from '../kernels.ts';
import { inputsOf, namesOf, openInputs, shadowFrame, unpacked, type Wrt } from '../operators/inputs.ts';
import { layoutOf } from '../shapes/layout.ts';
import { followShadows, resultLayout } from '../shapes/results.ts';
import { Shape } from '../shapes/shape.ts';
import { matchTwins } from '../shapes/twins.ts';
import { newSweep, notePeak, type Sweep } from '../sweep.ts';
import { lacksOrder } from './errors.ts';
import { NODE_BYTES, Trace } from './trace.ts';

/** The numbers of some values, and the node of each, or 0 for a constant. */
export interface Nodes {
  shape: Shape;
  nodes: number[];
}

export interface Traced {
  trace: Trace;
  value: unknown;
  /** The list of the `wrt` arguments as they were on entry, and `[value]`. */
  inputs: Nodes;
  outputs: Nodes;
  /** The nodes of the value in the order of another shape, which it must have. */
  matched(shape: Shape, wrt: Wrt, names: (key: number) => string): number[];
}

export function nodesOf(sweep: Sweep, value: unknown, shadow: unknown, site: string): Nodes {
  const shape = new Shape(resultLayout(value), site);
  return { shape, nodes: Array.from(shape.cells(followShadows(sweep, shape.layout, [shadow], site))) };
}

/** The nodes of a list of values in the order of `shape`, which they must have. */
export function nodesLike(sweep: Sweep, shape: Shape, values: unknown[], shadows: unknown[], site: string, names: (key: number) => string): number[] {
  return Array.from(shape.cells(followShadows(sweep, shape.layout, shadows, site, matchTwins(shape.layout, values, site, names))));
}

/** The numbers of a direction, in the order of a call's inputs. They are read before the call, which may change them. */
export const directionOf = (wrt: Wrt, direction: unknown, args: unknown[], site: string): Float64Array =>
  new Shape(layoutOf(inputsOf(wrt, args, site), new Map()), site).flatten(unpacked(wrt, direction), namesOf(wrt, 'direction'));

export const tracingSweep = (trace: Trace): Sweep => Object.assign(newSweep(), { trace });

/** `order` is how often the trace will be differentiated. A `watched` call also notes its decisions. */
export function traceCall(kernels: Kernels, wrt: Wrt, frame: Frame, order: number, watched = false): Traced {
  const { site } = kernels, kernel = (watched ? kernels.watch : kernels.trace) ?? lacksOrder(site, 'this function', order);
  const trace = new Trace(order, watched), sweep = tracingSweep(trace);
  const { layout, shadows } = openInputs(sweep, wrt, frame.slice(FIRST), site), shape = new Shape(layout, site);
  shape.setCells(shadows, shape.numbers().map((number) => trace.input(number)));
  // Read back, since views may overlap, and an integer array has no cells.
  const inputs = { shape, nodes: Array.from(shape.cells(shadows)) };
  const [value, shadow] = kernel(sweep, frame, shadowFrame(wrt, shadows[0]));
  notePeak(() => trace.size * NODE_BYTES);
  const matched: Traced['matched'] = (other, packing, names) => nodesLike(sweep, other, unpacked(packing, value), unpacked(packing, shadow), site, names);
  return { trace, value, inputs, outputs: nodesOf(sweep, value, shadow, site), matched };
}

/** The node of a result that must be a number. */
export const scalarOf = ({ value, outputs }: Pick<Traced, 'value' | 'outputs'>, site: string): number => (typeof value === 'number' ? outputs.nodes[0] : notScalar(site, value));
