// The checks on one function of a compiled module. Each throws a Fault.
import { Fault } from './faults.js';
import { describe, numbersIn, wrtOf } from './values.js';

const DIFFERENCES_TOLERANCE = 2e-6, CURVATURE_TOLERANCE = 2e-4;

const shapeOf = (root, showInteger) => describe(root, (number, holder) => (holder instanceof Int32Array ? showInteger(number) : 'number'));

export class Trial {
  /** `{ slope, scale }` along the direction for each derivative so far. Rounding errors are in proportion to `scale`. */
  slopes = [];
  /** The same for each second derivative. */
  curvatures = [];

  constructor({ at, state }, wrt, expected) {
    Object.assign(this, { at, state, wrt, expected, direction: expected.direction });
  }

  same(kind, what, found, expected) {
    if (found !== expected) throw new Fault(kind, `${what}\n  found    ${found}\n  expected ${expected}`);
  }

  /** `run(args)` gives `[value, derivative]`. Checks the value and the effects, and returns the derivative. */
  call(run, args = this.at()) {
    const [value, derivative] = run(args);
    this.same('value', 'the value', describe(value), describe(this.expected.value));
    this.same('effects', 'arguments and state', describe([args, this.state()]), this.expected.effects);
    return derivative;
  }

  tangent(tangent) {
    this.same('shape', 'the type of the tangent', typeof tangent, 'number');
    this.#compare('tangent', tangent, Math.abs(tangent), '');
  }

  gradient(gradient, cotangent = 1) {
    const note = `\n  gradient  ${describe(gradient)}${cotangent === 1 ? '' : ` for the cotangent ${cotangent}`}`;
    this.#compare('adjoint', ...this.#along(gradient, cotangent), note);
  }

  /** The Hessian times the direction. */
  product(product) {
    this.curvature(...this.#along(product, 1));
  }

  curvature(found, size = Math.abs(found)) {
    const expected = this.expected.curvature, scale = Math.max(1, size);
    if (expected !== undefined && !(Math.abs(found - expected) <= CURVATURE_TOLERANCE * scale)) {
      throw new Fault('curvature', `the curvature along the direction\n  found     ${found}\n  expected  ${expected}\n  direction ${this.direction.join(', ')}`);
    }
    // The screen does not keep second derivatives finite.
    if (Number.isFinite(found)) this.curvatures.push({ slope: found, scale });
  }

  /** The product of the direction and something that is shaped like a gradient, and the size of its terms. */
  #along(gradient, cotangent) {
    const list = Array.isArray(this.wrt) ? gradient : [gradient];
    this.same('shape', 'the gradient', shapeOf(list, (number) => number), shapeOf(wrtOf(this.at(), this.wrt), () => 0));
    const terms = numbersIn(list).map((partial, i) => (partial / cotangent) * this.direction[i]);
    return [terms.reduce((sum, term) => sum + term, 0), terms.reduce((sum, term) => sum + Math.abs(term), 0)];
  }

  #compare(kind, slope, size, note) {
    const expected = this.expected.slope, scale = Math.max(1, size);
    // The screen keeps every partial finite, even where differences cannot tell.
    if (!Number.isFinite(slope) || Math.abs(slope - (expected ?? slope)) > DIFFERENCES_TOLERANCE * scale) {
      throw new Fault(kind, `the slope along the direction\n  found     ${slope}\n  expected  ${expected ?? 'a finite number'}\n  direction ${this.direction.join(', ')}${note}`);
    }
    this.slopes.push({ slope, scale });
  }
}
