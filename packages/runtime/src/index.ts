export { grad, gradInto, jacobian, jvp, valueAndGrad, vjp } from './operators/index.ts';
export type { Gradient, JacobianOptions } from './operators/index.ts';
export type { Options } from './operators/inputs.ts';
export { stopGradient, withRule } from './rules.ts';
export type { PartialsRule, ProductsRule } from './rules.ts';
