export { revolve } from './checkpoints/revolve.ts';
export type { RevolveAction } from './checkpoints/revolve.ts';
export { grad, gradInto, jacobian, jvp, valueAndGrad, vjp } from './operators/index.ts';
export type { Gradient, JacobianOptions } from './operators/index.ts';
export type { Options } from './operators/inputs.ts';
export { stopGradient, withRule } from './rules.ts';
export type { PartialsRule, ProductsRule } from './rules.ts';
export { peakTapeBytes, setTapeLimit } from './tape.ts';
