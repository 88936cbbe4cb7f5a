import { badOption } from '../errors.ts';
import type { Kernels } from '../kernels.ts';
import { namesOf, packed, unpacked, type Wrt } from '../operators/inputs.ts';
import { directionOf, traceCall } from '../trace/call.ts';
import { Series } from '../trace/series.ts';
import type { AnyFunction } from '../values.ts';

export function checkOrder(site: string, order: unknown): asserts order is number {
  if (!Number.isSafeInteger(order) || (order as number) < 0) badOption(site, 'order', order, 'a whole number');
}

export function linkTaylor(kernels: Kernels, wrt: Wrt, callee?: unknown, order?: number): AnyFunction {
  checkOrder(kernels.site, order);
  return function (this: unknown, direction: unknown, ...args: unknown[]) {
    const slopes = directionOf(wrt, direction, args, kernels.site);
    const { trace, value, inputs, outputs } = traceCall(kernels, wrt, [callee, this, ...args], Math.max(order, 1));
    const series = new Series(trace, outputs.nodes, order), coefficients = [value];
    for (let degree = 1; degree <= order; degree++) {
      series.advance(degree, inputs.nodes, degree === 1 ? slopes : undefined);
      coefficients.push(outputs.shape.make(series.read(outputs.nodes, degree))[0]![0]);
    }
    return coefficients;
  };
}

/** Coefficient k + 1 of the solution is coefficient k of the rate, over k + 1. */
export function linkOdeTaylor(kernels: Kernels, wrt: Wrt, callee?: unknown, order?: number): AnyFunction {
  checkOrder(kernels.site, order);
  return function (this: unknown, ...args: unknown[]) {
    const { trace, value, inputs: { shape, nodes }, matched } = traceCall(kernels, wrt, [callee, this, ...args], Math.max(order - 1, 1));
    const names = namesOf(wrt, 'the rate'), rates = matched(shape, wrt, names), series = new Series(trace, rates, Math.max(order - 1, 0));
    const coefficients = [packed(wrt, shape.make(shape.numbers(), false)[0])];
    for (let degree = 1, terms = shape.flatten(unpacked(wrt, value), names); degree <= order; degree++) {
      coefficients.push(packed(wrt, shape.make(terms)[0]));
      if (degree === order) break;
      series.advance(degree, nodes, terms);
      terms = series.read(rates, degree).map((term) => term / (degree + 1));
    }
    return coefficients;
  };
}
