// A function of one argument of any shape, as the numerical methods see it: on flat lists of numbers.
import { badOption, notScalar } from '../errors.ts';
import { iterate } from '../numerics/iterate.ts';
import { lbfgs } from '../numerics/lbfgs.ts';
import type { Limits } from '../numerics/limits.ts';
import { newton, type System } from '../numerics/newton.ts';
import { isContainer, layoutOf } from '../shapes/layout.ts';
import { resultLayout } from '../shapes/results.ts';
import { Shape } from '../shapes/shape.ts';
import type { Twins } from '../shapes/twins.ts';
import type { Sweep } from '../sweep.ts';
import { type Nodes, nodesOf } from '../trace/call.ts';
import { jacobianOf } from '../trace/sweeps.ts';
import { badStart, unequalCounts } from './errors.ts';
import type { ArgminOptions } from './options.ts';

/** Calls the function as a trace. */
export type Tracer = (sweep: Sweep, x: unknown, shadow: unknown) => [unknown, unknown];

export class Problem {
  readonly shape: Shape;
  readonly site: string;
  readonly call: (x: unknown) => unknown;
  readonly #made: (twins: Twins) => unknown;

  /** `made` is told of the objects of each point that is made. */
  constructor(x0: unknown, site: string, call: (x: unknown) => unknown, made: (twins: Twins) => unknown = () => {}) {
    if (typeof x0 !== 'number' && !isContainer(x0)) badStart(site, x0);
    this.shape = new Shape(layoutOf([x0], new Map()), site);
    [this.site, this.call, this.#made] = [site, call, made];
  }

  point(x: Float64Array): unknown {
    const twins = this.shape.make(x, false);
    this.#made(twins);
    return twins[0]![0];
  }

  flatten(point: unknown, name: string): Float64Array {
    return this.shape.flatten([point], () => name);
  }

  /** The numbers of a residual, in any shape. */
  residuals(value: unknown): Float64Array {
    return this.counted(new Shape(resultLayout(value), this.site)).numbers();
  }

  counted(residuals: Shape): Shape {
    return residuals.size === this.shape.size ? residuals : unequalCounts(this.site, residuals.size, this.shape.size);
  }
}

/** Traces one call at `x`, by inputs that are new to the sweep's trace. */
export function traceAt(problem: Problem, tracer: Tracer, sweep: Sweep, x: Float64Array): { unknowns: number[]; value: unknown; shadow: unknown; outputs: Nodes } {
  const unknowns = Array.from(x, (number) => sweep.trace!.input(number)), [value, shadow] = tracer(sweep, problem.point(x), problem.shape.shadows(unknowns)[0]);
  return { unknowns, value, shadow, outputs: nodesOf(sweep, value, shadow, problem.site) };
}

export function lineariser(problem: Problem, tracer: Tracer, newSweep: () => Sweep): System['linearise'] {
  return (x) => {
    const sweep = newSweep(), { unknowns, outputs } = traceAt(problem, tracer, sweep, x);
    return { value: problem.counted(outputs.shape).numbers(), apply: jacobianOf(sweep.trace!, unknowns, outputs.nodes).apply };
  };
}

export function checkedOptions<Given extends object>(site: string, options: Given | undefined, ...names: string[]): Partial<Given> {
  const known = ['tolerance', 'maxIterations', ...names];
  for (const [name, value] of Object.entries(options ?? {})) {
    if (!known.includes(name)) badOption(site, 'an option', name, `one of ${known.join(', ')}`);
    if (value === undefined) continue;
    if (name === 'derivative') checkedOptions(site, value as object);
    else if (name === 'solver' || name === 'onProgress' ? typeof value !== 'function' : !(typeof value === 'number' && value >= 0)) {
      badOption(site, name, value, name === 'solver' || name === 'onProgress' ? 'a function' : 'a number, at least 0');
    }
  }
  return options ?? {};
}

export const limitOf = (problem: Problem, limits: Limits): Float64Array =>
  iterate((x) => problem.flatten(problem.call(problem.point(x)), 'the result of the step'), problem.shape.numbers(), limits, problem.site);

export const rootOf = (problem: Problem, linearise: System['linearise'], limits: Limits): Float64Array =>
  newton({ evaluate: (x) => problem.residuals(problem.call(problem.point(x))), linearise }, problem.shape.numbers(), limits, problem.site);

export function minimumOf(problem: Problem, evaluate: (x: Float64Array) => [unknown, Float64Array], options: ArgminOptions<unknown>): { x: Float64Array; stopped: boolean } {
  const { onProgress } = options, { site, shape } = problem;
  return lbfgs((x, gradient) => {
    const [value, found] = evaluate(x);
    gradient.set(found);
    return typeof value === 'number' ? value : notScalar(site, value);
  }, shape.numbers(), options, site, onProgress && ((progress) => onProgress({ ...progress, x: shape.make(progress.x, false)[0]![0] })));
}
