// The solvers, as they run outside a derivative. Each ends with one more call at the solution, which is the one that a derivative traces.
import { kernelsOf } from '../kernels.ts';
import { linkValueAndGrad } from '../operators/gradient.ts';
import { linkJvp } from '../operators/tangent.ts';
import { tracingSweep } from '../trace/call.ts';
import { Trace } from '../trace/trace.ts';
import type { AnyFunction } from '../values.ts';
import type { ArgminOptions, FixedPointOptions, RootOptions } from './options.ts';
import { checkedOptions, limitOf, lineariser, minimumOf, Problem, rootOf } from './problem.ts';

/** `3` stands for any number, and `[1, 2]` for any list of them. */
type Widened<X> = X extends number ? number : X;

function finished<X>(problem: Problem, x: Float64Array): X {
  problem.call(problem.point(x));
  return problem.point(x) as X;
}

/** The limit of x ← step(x), from `x0`. Its derivative is that of the limit, not of the iterations. */
export function fixedPoint<X>(step: (x: Widened<X>) => NoInfer<Widened<X>>, x0: X, options?: FixedPointOptions): Widened<X> {
  const problem = new Problem(x0, 'fixedPoint', step as AnyFunction);
  return finished(problem, limitOf(problem, checkedOptions('fixedPoint', options, 'derivative')));
}

function rootByNewton(residual: AnyFunction, x0: unknown, limits: FixedPointOptions): unknown {
  const kernels = kernelsOf(residual, 'findRoot'), problem = new Problem(x0, kernels.site, residual), { trace } = kernels, along = linkJvp(kernels, 0, residual);
  const linearise = trace ? lineariser(problem, (sweep, x, shadow) => trace(sweep, [residual, undefined, x], [undefined, undefined, shadow]), () => tracingSweep(new Trace(1)))
    : (x: Float64Array) => ({
      value: problem.residuals(residual(problem.point(x))),
      apply: (v: Float64Array) => problem.residuals(along(problem.point(v), problem.point(x))[1]),
    });
  return finished(problem, rootOf(problem, linearise, limits));
}

function bySolver<X>(site: string, fn: AnyFunction, x0: X, solver: AnyFunction): X {
  const problem = new Problem(x0, site, fn);
  return finished(problem, problem.flatten(solver(fn, x0), 'the result of the solver'));
}

/** A point near `x0` at which every number of `residual` is zero. Its derivative comes from the implicit function theorem. */
export function findRoot<X, Result>(residual: (x: Widened<X>) => Result, x0: X, options?: RootOptions<Widened<X>, Result>): Widened<X> {
  const checked = checkedOptions('findRoot', options, 'derivative', 'solver');
  return (checked.solver ? bySolver('findRoot', residual, x0, checked.solver) : rootByNewton(residual, x0, checked)) as Widened<X>;
}

/** A local minimiser of `objective`, from `x0`, by L-BFGS. Its derivative comes from the implicit function theorem. */
export function argmin<X>(objective: (x: Widened<X>) => number, x0: X, options?: ArgminOptions<Widened<X>>): Widened<X> {
  const checked = checkedOptions('argmin', options, 'derivative', 'solver', 'onProgress') as ArgminOptions<unknown>;
  if (checked.solver) return bySolver('argmin', objective, x0, checked.solver) as Widened<X>;
  const kernels = kernelsOf(objective, 'argmin'), problem = new Problem(x0, kernels.site, objective as AnyFunction), both = linkValueAndGrad(kernels, 0, objective);
  return finished(problem, minimumOf(problem, (x) => {
    const [value, gradient] = both(problem.point(x));
    return [value, problem.flatten(gradient, 'the gradient')];
  }, checked).x);
}
