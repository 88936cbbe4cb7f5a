// A library that uses the main ways in which compiled code meets the runtime.
// Its compiled copies beside it stay as they are, so leave what these exports compute unchanged.
import { grad, withRule } from 'autodiff-runtime';

let stiffness = 1;

export function setStiffness(k) {
  stiffness = k;
}

/* @differentiable */
export function energy(x) {
  let sum = 0;
  for (let i = 1; i < x.length; i++) sum += stiffness * (x[i] - x[i - 1]) ** 2;
  return sum;
}

export const force = grad(energy);

/* @differentiable */
export const products = ({ scale, items }) => items.map((item) => scale * item);

/* @differentiable */
export function squareInPlace(values) {
  for (let i = 0; i < values.length; i++) values[i] *= values[i];
}

/* @differentiable */
export function twice(f, x) {
  return f(f(x));
}

/* @differentiable */
export function compound(rate, steps) {
  const state = [1];
  /* @checkpoint snapshots=2 */
  for (let i = 0; i < steps; i++) state[0] *= rate;
  return state[0];
}

export class Spring {
  #rest;

  constructor(rest) {
    this.#rest = rest;
  }

  /* @differentiable */
  energy(length) {
    return (length - this.#rest) ** 2;
  }
}

export const round = withRule(Math.round, { partials: () => [1] });
