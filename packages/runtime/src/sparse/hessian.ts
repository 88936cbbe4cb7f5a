// The Hessian is the Jacobian of the gradient's nodes.
import { compiledProducts, mayRepeat } from '../higher/curvature.ts';
import type { Frame, Kernels } from '../kernels.ts';
import type { Wrt } from '../operators/inputs.ts';
import { Forward } from '../operators/products.ts';
import { scalarOf, traceCall } from '../trace/call.ts';
import { gradientNodes } from '../trace/symbolic.ts';
import { type Cached, planFor, stillHolds } from './cache.ts';
import { notRepeatable } from './errors.ts';
import { blankMatrix, scatter, type SparseMatrix, tracedMatrix } from './matrix.ts';
import { type Graph, patternOf } from './pattern.ts';
import { hessianPlan, type Plan } from './plan.ts';

/** No rule has a special case where its operands and result are this. */
const ORDINARY = 0.7;

const gradientOf = ({ trace, inputs, outputs }: Graph): Graph => ({ trace, inputs, outputs: gradientNodes(trace, Array.from(inputs), outputs[0]) });

const planOf = (gradient: Graph): Plan => hessianPlan(patternOf(gradient), gradient.inputs.length);

/** A rule may drop a term at a point, as that of `hypot` does at 0. Without the trace's numbers, the plan holds wherever its links do. */
function planAnywhere(graph: Graph): Plan {
  graph.trace.numbers.fill(ORDINARY);
  return planOf(gradientOf(graph));
}

export function linkSparseHessian(kernels: Kernels, wrt: Wrt, callee?: unknown): (...args: unknown[]) => SparseMatrix {
  // The first is for the graph of the function, and the second for that of its gradient.
  let compiled: Cached | undefined, traced: Cached | undefined;

  function graphOf(frame: Frame, forward?: Forward): Graph {
    const call = traceCall(kernels, wrt, frame, 2), output = scalarOf(call, kernels.site);
    forward?.expect(call.outputs.shape.numbers());
    return { trace: call.trace, inputs: call.inputs.nodes, outputs: [output] };
  }

  function byCalls(frame: Frame): SparseMatrix {
    const forward = new Forward(kernels, wrt, frame, notRepeatable), known = compiled;
    const { plan } = known && stillHolds(known, kernels, forward) ? known : (compiled = planFor(graphOf(frame, forward), known, planAnywhere));
    const matrix = blankMatrix(plan), product = compiledProducts(kernels, forward.repeated);
    for (const pass of plan.forward) scatter(matrix.values, pass, product(pass.ones));
    return matrix;
  }

  function byTrace(frame: Frame): SparseMatrix {
    const gradient = gradientOf(graphOf(frame));
    return tracedMatrix(gradient, (traced = planFor(gradient, traced, planOf)).plan);
  }

  return function (this: unknown, ...args) { return (mayRepeat(kernels, args) ? byCalls : byTrace)([callee, this, ...args]); };
}
