// Judges derivatives by closed forms, or by differences of the untransformed function.
import { expect } from 'vitest';

/** The `[holder, key]` of every number under `root`, depth first. A shared object counts once. */
export function cellsOf(root, seen = new Set()) {
  if (typeof root !== 'object' || root === null || seen.has(root)) return [];
  seen.add(root);
  return Object.keys(root).flatMap((key) => (typeof root[key] === 'number' ? [[root, key]] : cellsOf(root[key], seen)));
}

export const numbersOf = (value) => cellsOf([value]).map(([holder, key]) => holder[key]);

/** The cells of the `wrt` arguments, in the order of a gradient's numbers. */
export function inputCells(args, wrt) {
  const seen = new Set();
  return [wrt].flat().flatMap((index) => (typeof args[index] === 'number' ? [[args, index]] : cellsOf(args[index], seen)));
}

/** Fourth-order central differences. `at` makes fresh arguments for each call. */
export function differences(f, at, wrt = 0, step = 1e-4) {
  return inputCells(at(), wrt).map((_, i) => {
    const moved = (steps) => {
      const args = at(), [holder, key] = inputCells(args, wrt)[i];
      holder[key] += steps * step;
      return f(...args);
    };
    return (8 * (moved(1) - moved(-1)) - (moved(2) - moved(-2))) / (12 * step);
  });
}

/** Compares lists of numbers. The error is relative, but `floor` is the least magnitude that it is relative to. */
export function expectClose(found, wanted, { tolerance = 1e-12, floor = 0, label } = {}) {
  const isClose = (a, b) => a === b || (Number.isFinite(b) && Math.abs(a - b) <= tolerance * Math.max(floor, Math.abs(b)));
  expect(found.map((number, i) => (isClose(number, wanted[i]) ? wanted[i] : number)), label).toEqual(wanted);
}

/**
 * Checks operators of `subject.f` against `reference`, the same module untransformed: the value and effects
 * against one plain call, the gradient against `want` or differences, and each tangent against the gradient.
 */
export function judge({ valueAndGrad, jvp, vjp }, subject, reference, { wrt = 0, want, label }) {
  const observe = ({ at, effects }, call) => {
    const args = at(), [value, derivative] = call(args);
    return [{ value, args: numbersOf(args), effects: effects?.() }, derivative];
  };
  const [expected] = observe(reference, (args) => [reference.f(...args)]);
  const derivativeOf = (name, call) => {
    const [seen, derivative] = observe(subject, call);
    expect(seen, `${label}: value and effects of ${name}`).toEqual(expected);
    return numbersOf(derivative);
  };
  derivativeOf('the function', (args) => [subject.f(...args)]);

  const gradient = derivativeOf('valueAndGrad', (args) => valueAndGrad(...args));
  expectClose(gradient, want ?? differences(reference.f, reference.at, wrt), { label: `${label}: gradient`, ...(!want && { tolerance: 1e-7, floor: 1 }) });
  expect(derivativeOf('a second call', (args) => valueAndGrad(...args)), `${label}: second call`).toEqual(gradient);

  const tangents = gradient.flatMap((_, along) => {
    const direction = subject.at();
    inputCells(direction, wrt).forEach(([holder, key], i) => { holder[key] = +(i === along); });
    return derivativeOf('jvp', (args) => jvp(Array.isArray(wrt) ? wrt.map((index) => direction[index]) : direction[wrt], ...args));
  });
  const agreement = { tolerance: 1e-11, floor: want ? 0 : 1 };
  expectClose(tangents, gradient, { ...agreement, label: `${label}: tangents` });

  if (!vjp) return;
  const pulled = derivativeOf('vjp', (args) => {
    const [value, pullback] = vjp(...args);
    pullback(3);
    return [value, pullback(1)];
  });
  expectClose(pulled, gradient, { ...agreement, label: `${label}: second pullback` });
}
