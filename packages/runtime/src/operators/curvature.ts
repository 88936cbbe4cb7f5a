// Second derivatives. Where the build has differentiated the tangent, a product with the Hessian is one gradient of that.
// Otherwise the gradient is found as nodes of a trace, which any number of directions then share.
import { FIRST, type Frame, type Kernels } from '../kernels.ts';
import { isOwnShadow } from '../shapes/directions.ts';
import { layoutOf } from '../shapes/layout.ts';
import { Shape } from '../shapes/shape.ts';
import { matchTwins, newShadows, writeShadows } from '../shapes/twins.ts';
import { scalarOf, traceCall } from '../trace/call.ts';
import { jacobianOf } from '../trace/sweeps.ts';
import { gradientNodes } from '../trace/symbolic.ts';
import type { AnyFunction } from '../values.ts';
import { linkValueAndGrad } from './gradient.ts';
import { inputsOf, namesOf, packed, shadowFrame, unpacked, type Wrt } from './inputs.ts';
import { mayRunCode } from './jacobian.ts';

/** The Hessian at one point, as its product with a flat list of numbers. */
export interface Curvature {
  shape: Shape;
  apply(direction: Float64Array): Float64Array;
}

export function tracedCurvature(kernels: Kernels, wrt: Wrt, frame: Frame): Curvature {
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
    const { shape, apply } = tracedCurvature(kernels, wrt, [callee, this, ...args]);
    return packed(wrt, shape.make(apply(shape.flatten(unpacked(wrt, direction), namesOf(wrt, 'direction'))))[0]);
  };
}

/** For many products at one point. The compiled way calls the function for each, so it needs one that has no effects. */
export function curvatureAt(kernels: Kernels, wrt: Wrt): (frame: Frame) => Curvature {
  const hvp = kernels.curvature && kernels.repeatable && compiledHvp(kernels, wrt);
  return (frame) => {
    const args = frame.slice(FIRST);
    if (!hvp || mayRunCode(args)) return tracedCurvature(kernels, wrt, frame);
    const shape = new Shape(layoutOf(inputsOf(wrt, args, kernels.site), new Map()), kernels.site), names = namesOf(wrt, 'the product');
    if (shape.isRounded) return tracedCurvature(kernels, wrt, frame);
    return { shape, apply: (direction) => shape.flatten(unpacked(wrt, hvp.call(frame[1], packed(wrt, shape.make(direction)[0]), ...args)), names) };
  };
}

export function linkHessian(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  const at = curvatureAt(kernels, wrt);
  return function (this: unknown, ...args: unknown[]) {
    const { shape: { size }, apply } = at([callee, this, ...args]), unit = new Float64Array(size);
    const rows = Array.from(unit, (_, i) => apply(unit.fill(0).fill(1, i, i + 1)));
    // The two triangles are rounded differently, and a factorisation may count on their being equal.
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) rows[i][j] = rows[j][i] = rows[i][j] / 2 + rows[j][i] / 2;
    return rows;
  };
}
