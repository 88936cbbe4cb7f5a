import type { Frame, Kernels } from '../kernels.ts';
import type { Wrt } from '../operators/inputs.ts';
import { Forward, reverseOf } from '../operators/products.ts';
import { mayRunCode } from '../operators/repeated.ts';
import { traceCall } from '../trace/call.ts';
import { type Cached, planFor, stillHolds } from './cache.ts';
import { notRepeatable } from './errors.ts';
import { blankMatrix, scatter, type SparseMatrix, tracedMatrix } from './matrix.ts';
import { patternOf } from './pattern.ts';
import { jacobianPlan, type Plan } from './plan.ts';

function compiledMatrix(kernels: Kernels, wrt: Wrt, frame: Frame, forward: Forward, plan: Plan): SparseMatrix {
  const matrix = blankMatrix(plan);
  for (const [products, first] of forward.products(plan.forward.map(({ ones }) => ones))) products.forEach((product, i) => scatter(matrix.values, plan.forward[first + i], product));
  if (plan.reverse.length) {
    const { cells, product } = reverseOf(kernels, wrt, frame);
    forward.expect(cells.numbers());
    for (const pass of plan.reverse) scatter(matrix.values, pass, product(pass.ones));
  }
  return matrix;
}

export function linkSparseJacobian(kernels: Kernels, wrt: Wrt, callee?: unknown): (...args: unknown[]) => SparseMatrix {
  let cached: Cached | undefined;
  return function (this: unknown, ...args) {
    // Only a function with lanes is called again for its passes. Any other may have an effect, or hold a solver, so its one trace gives them.
    const frame = [callee, this, ...args], forward = kernels.lanes && kernels.repeatable && !mayRunCode(args) && new Forward(kernels, wrt, frame, notRepeatable), known = cached;
    if (forward && known && stillHolds(known, kernels, forward)) return compiledMatrix(kernels, wrt, frame, forward, known.plan);
    const { trace, inputs, outputs } = traceCall(kernels, wrt, frame, 1), graph = { trace, inputs: inputs.nodes, outputs: outputs.nodes };
    const { plan } = (cached = planFor(graph, known, () => jacobianPlan(patternOf(graph), graph.inputs.length)));
    if (!forward) return tracedMatrix(graph, plan);
    forward.expect(outputs.shape.numbers());
    return compiledMatrix(kernels, wrt, frame, forward, plan);
  };
}
