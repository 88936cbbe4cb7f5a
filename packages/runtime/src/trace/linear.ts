// The rules of linear algebra, in a trace.
import type { Plan } from '../linear/plans.ts';
import { solveTransposedWith, solveWith } from '../linear/lu.ts';
import type { Sweep } from '../sweep.ts';
import { ADD, MULTIPLY, SUBTRACT } from './operations.ts';
import { range, type Trace } from './trace.ts';

type Nodes = ArrayLike<number>;

/** Row `i` of `a` times column `j` of `b`, summed in the kernels' own order. */
function entry(trace: Trace, a: Nodes, b: Nodes, { k, n }: Plan, i: number, j: number, site: string): number {
  const first = trace.size;
  // Starting from 0 turns a first product of -0 into 0, which only a watched trace can tell.
  let total = trace.watch ? trace.constant(0) : 0;
  for (let l = 0; l < k; l++) total = trace.sum(total, trace.apply(MULTIPLY, a[i * k + l], b[l * n + j]));
  for (let node = first; trace.watch && node < trace.size; node++) trace.watch.sites[node] = site;
  return total;
}

/** Each step of iterative refinement, on the factors as they are, makes the solution good for one more order. */
function solved(trace: Trace, plan: Plan, a: Nodes, b: Nodes, site: string): number[] {
  const { m, factors, x } = plan;
  let nodes = Array.from(x!, (value) => trace.constant(value));
  for (let order = 0; order < trace.order; order++) {
    const inputs = range(0, m).map((i) => trace.apply(SUBTRACT, b[i], entry(trace, a, nodes, plan, i, 0, site)));
    const first = trace.block({ inputs, size: m, apply: (v) => solveWith(factors!, v), applyTransposed: (w) => solveTransposedWith(factors!, w) });
    nodes = nodes.map((node, i) => trace.record(ADD, node, first + i, x![i]));
  }
  for (const node of trace.watch ? nodes : []) trace.watch!.decisions.push({ kind: 'opaque', site, a: node, b: 0 });
  return nodes;
}

export function tracePlan(sweep: Sweep, site: string, plan: Plan, dOut: Float64Array, dA: Float64Array | undefined, dB: Float64Array | undefined): void {
  if (!dA?.some(Boolean) && !dB?.some(Boolean)) return;
  const trace = sweep.trace!, nodesFor = (values: Float64Array, shadow: Float64Array | undefined): Nodes => values.map((value, i) => trace.operand(value, shadow?.[i] ?? 0));
  const a = nodesFor(plan.a, dA), b = nodesFor(plan.b, dB), { m, n } = plan;
  if (plan.kind === 'solve') dOut.set(solved(trace, plan, a, b, site));
  else for (let at = 0; at < m * n; at++) dOut[at] = entry(trace, a, b, plan, Math.floor(at / n), at % n, site);
}
