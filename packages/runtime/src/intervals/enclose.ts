// Bounds over a box: one watched call inside it, whose trace is then run on intervals.
import type { Kernels } from '../kernels.ts';
import { packed, type Wrt } from '../operators/inputs.ts';
import { scalarOf, traceCall } from '../trace/call.ts';
import type { AnyFunction } from '../values.ts';
import { boxOf, shaped } from './box.ts';
import { checkDecisions } from './decisions.ts';
import { badBox } from './errors.ts';
import { rangesOver } from './forward.ts';
import { between, type Interval, isPoint, mayBeNaN, point, UNKNOWN, whole, within } from './interval.ts';
import { rangeOf } from './ranges.ts';
import { slopesOver } from './reverse.ts';

/** Puts each of `inputs` at its place in `wrt`, and `rest` in the gaps. */
function argumentsOf(wrt: Wrt, inputs: unknown[], rest: unknown[]): unknown[] {
  const places = [wrt].flat(), length = Math.max(places.length + rest.length, ...places.map((place) => place + 1));
  let next = 0;
  return Array.from({ length }, (_, place) => (places.includes(place) ? inputs[places.indexOf(place)] : rest[next++]));
}

/** f(m) + ∇f(X)·(X − m), widened by how far floating point may stray from it. */
function meanValue(atCentre: Interval, gradient: Interval[], sides: Interval[], centre: Float64Array, stray: number): Interval {
  const step = (i: number): Interval => rangeOf('*', gradient[i], rangeOf('-', sides[i], point(centre[i])));
  const total = sides.reduce((sum, side, i) => (isPoint(side) ? sum : rangeOf('+', sum, step(i))), between(-stray, stray));
  return rangeOf('+', atCentre, total);
}

const reported = (x: Interval): Interval => (x === UNKNOWN ? whole() : x);

export function linkEnclose(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  const { site } = kernels;
  return function (this: unknown, lower: unknown, upper: unknown, ...rest: unknown[]) {
    const { sides, inputs, centre } = boxOf(wrt, lower, upper, site);
    const call = traceCall(kernels, wrt, [callee, this, ...argumentsOf(wrt, inputs, rest)], 1, true), { trace, inputs: { shape, nodes } } = call;
    const output = scalarOf(call, site), ranges = rangesOver(trace, nodes, sides);
    if (nodes.some((node, i) => node && (ranges[node].low !== sides[i].low || ranges[node].high !== sides[i].high))) {
      badBox(site, 'two views in lower overlap, and their upper bounds differ. Give each view its own memory');
    }
    checkDecisions(trace, ranges);

    const { adjoints, stray } = slopesOver(trace, ranges, output), gradient = nodes.map((node) => (node && adjoints[node]) || point(0));
    let value = output ? ranges[output] : point(call.value as number);
    if (output && stray < Infinity && !mayBeNaN(value)) {
      const form = meanValue(rangesOver(trace, nodes, Array.from(centre, point))[output], gradient, sides, centre, stray);
      if (!mayBeNaN(form)) value = within(value, form.low, form.high);
    }
    const slopes = gradient.map((slope, i) => (mayBeNaN(value) && nodes[i] ? whole() : reported(slope))), { low, high } = reported(value);
    return {
      value: [low, high],
      gradient: [packed(wrt, shaped(shape, slopes.map((slope) => slope.low), -1)), packed(wrt, shaped(shape, slopes.map((slope) => slope.high), 1))],
    };
  };
}
