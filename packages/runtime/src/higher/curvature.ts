// Second derivatives. Where the build has differentiated the tangent, a product with the Hessian is one gradient of that.
// Otherwise the gradient is found as nodes of a trace, which any number of directions then share.
import { FIRST, type Frame, type Kernels } from '../kernels.ts';
import { linkValueAndGrad, sweepBoth } from '../operators/gradient.ts';
import { collectAdjoints, inputsOf, namesOf, packed, shadowFrame, unpacked, type Wrt } from '../operators/inputs.ts';
import { type Ones, unitVectors } from '../operators/products.ts';
import { mayRunCode, RepeatedCall } from '../operators/repeated.ts';
import { isOwnShadow } from '../shapes/directions.ts';
import { layoutOf } from '../shapes/layout.ts';
import type { Shape } from '../shapes/shape.ts';
import { matchTwins, newShadows, writeShadows } from '../shapes/twins.ts';
import { acquire } from '../sweep.ts';
import { directionOf, scalarOf, traceCall } from '../trace/call.ts';
import { tracedProducts } from '../trace/lanes.ts';
import { jacobianOf } from '../trace/sweeps.ts';
import { gradientNodes } from '../trace/symbolic.ts';
import type { AnyFunction } from '../values.ts';

/** The Hessian at one point, as its product with a flat list of numbers. */
export interface Curvature {
  shape: Shape;
  apply(direction: Float64Array): Float64Array;
}

function tracedCurvature(kernels: Kernels, wrt: Wrt, frame: Frame): Curvature {
  const call = traceCall(kernels, wrt, frame, 2), { trace, inputs: { shape, nodes } } = call;
  return { shape, apply: jacobianOf(trace, nodes, gradientNodes(trace, nodes, scalarOf(call, kernels.site))).apply };
}

function compiledHvp(kernels: Kernels, wrt: Wrt): AnyFunction {
  const { site, curvature, readOnly } = kernels;
  let directions: Frame;
  // The kernel takes the direction's shadows in place of the callee, and has them before any other call can begin.
  const both = linkValueAndGrad({ ...kernels, gradient: (sweep, frame, shadows) => {
    [frame[0], sweep.lanes] = [directions, undefined];
    return curvature!(sweep, frame, shadows);
  } }, wrt);
  return function (this: unknown, direction: unknown, ...args: unknown[]) {
    if (readOnly && wrt === 0 && isOwnShadow(args[0], direction)) directions = [undefined, undefined, direction];
    else {
      const layout = layoutOf(inputsOf(wrt, args, site), new Map()), shadows = newShadows(layout, site);
      writeShadows(layout, matchTwins(layout, unpacked(wrt, direction), site, namesOf(wrt, 'direction')), shadows, false);
      directions = shadowFrame(wrt, shadows[0]);
    }
    return both.apply(this, args)[1];
  };
}

export function linkHvp(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  if (kernels.curvature) return compiledHvp(kernels, wrt);
  return function (this: unknown, direction: unknown, ...args: unknown[]) {
    const numbers = directionOf(wrt, direction, args, kernels.site), { shape, apply } = tracedCurvature(kernels, wrt, [callee, this, ...args]);
    return packed(wrt, shape.make(apply(numbers))[0]);
  };
}

/** Whether the Hessian may be found by a call of the function for each direction. */
export const mayRepeat = (kernels: Kernels, args: unknown[]): boolean => !!kernels.curvature && !!kernels.repeatable && !mayRunCode(args);

/** The Hessian times vectors of ones and zeros, with a call of the function for each. Every product is a new list. */
export function compiledProducts(kernels: Kernels, repeated: RepeatedCall): (vector: Ones) => Float64Array {
  const { wrt, cells } = repeated, direction = repeated.newShadows(), second = { ...kernels, gradient: kernels.curvature };
  return (vector) => {
    const sweep = repeated.open(acquire()), shadows = repeated.newShadows(), adjoints = { layout: repeated.layout, shadows, frame: shadowFrame(wrt, shadows[0]) };
    sweep.lanes = undefined;
    cells.add(direction, vector, 1);
    sweepBoth(second, sweep, [shadowFrame(wrt, direction[0]), ...repeated.frame.slice(1)], adjoints.frame);
    cells.add(direction, vector, -1);
    collectAdjoints(wrt, adjoints);
    return cells.read(shadows, true);
  };
}

function hessianRows(kernels: Kernels, wrt: Wrt, frame: Frame): Float64Array[] {
  if (mayRepeat(kernels, frame.slice(FIRST))) {
    const repeated = new RepeatedCall(wrt, frame, kernels.site);
    return unitVectors(repeated.cells.size).map(compiledProducts(kernels, repeated));
  }
  const call = traceCall(kernels, wrt, frame, 2), { trace, inputs: { nodes } } = call, rows: Float64Array[] = [];
  tracedProducts(trace, nodes, gradientNodes(trace, nodes, scalarOf(call, kernels.site)), unitVectors(nodes.length), (row) => rows.push(row));
  return rows;
}

export function linkHessian(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  return function (this: unknown, ...args: unknown[]) {
    const rows = hessianRows(kernels, wrt, [callee, this, ...args]);
    // The two triangles are rounded differently, and a factorisation may count on their being equal.
    for (let i = 0; i < rows.length; i++) for (let j = 0; j < i; j++) rows[i][j] = rows[j][i] = rows[i][j] / 2 + rows[j][i] / 2;
    return rows;
  };
}
