// The implicit function theorem, on a trace that holds one evaluation of some equations at their solution.
import { notConverged } from '../numerics/errors.ts';
import { inverseOf } from '../numerics/inverse.ts';
import type { Limits } from '../numerics/limits.ts';
import { largest } from '../numerics/vectors.ts';
import { copyNodes } from '../trace/graph.ts';
import { INPUT, SUBTRACT } from '../trace/operations.ts';
import { jacobianOf } from '../trace/sweeps.ts';
import { range, type Trace } from '../trace/trace.ts';
import { noLimit } from './errors.ts';

export interface Equations {
  trace: Trace;
  /** The evaluation's first node. */
  start: number;
  /** Inputs of the trace, and as many nodes that are zero at the solution. */
  unknowns: number[];
  residuals: number[];
  /** What stands for other inputs. */
  replaced: Map<number, number>;
  limits: Limits;
  site: string;
}

/** A solution that someone else's iteration ended at must be this near to a true one, in proportion or else outright. */
const NEAR = 1e-2, NEGLIGIBLE = 1e-6;

/** A node for a value with no known derivative: its tangent is NaN, and an adjoint that reaches it is an error. */
export function unknowable(trace: Trace, end: number, site: string): number {
  const inputs = range(1, end - 1).filter((node) => trace.code(node) === INPUT);
  return trace.block({ inputs, size: 1, apply: () => Float64Array.of(NaN), applyTransposed: () => noLimit(site) });
}

/**
 * Returns a function that gives, for nodes of the evaluation, the same with the unknowns following the other inputs.
 * Each step of Newton's method with the Jacobian held fixed makes them good for one more order.
 * With `check`, throws unless they are near a solution.
 */
export function resolve(equations: Equations, order: number, check?: { what: string; iterations: number }): (nodes: number[]) => number[] {
  const { trace, start, unknowns, residuals, replaced, limits, site } = equations, size = unknowns.length;
  const inverse = inverseOf({ size, ...jacobianOf(trace, unknowns, residuals, start) }, limits, site), solution = trace.values(unknowns);
  if (check) {
    const residual = trace.values(residuals), isOff = !(largest(residual) < Infinity && largest(inverse.solve(residual)) <= Math.max(NEAR * largest(solution), NEGLIGIBLE));
    if (isOff) notConverged(site, check.what, largest(residual), check.iterations);
  }
  const current = new Map([...replaced, ...unknowns.map((node): [number, number] => [node, 0])]);
  const copies = (nodes: number[]): number[] => copyNodes(trace, trace, nodes, (node) => current.get(node) ?? node, start);
  for (let step = 0; step < order && size; step++) {
    const first = trace.block({ inputs: copies(residuals), size, apply: inverse.solve, applyTransposed: inverse.solveTransposed });
    unknowns.forEach((node, i) => current.set(node, trace.record(SUBTRACT, current.get(node) || trace.constant(solution[i]), first + i, solution[i])));
  }
  return copies;
}
