// First derivatives of a trace. Each works in place on one number for each node, from `start` up to `end`.
import { times } from '../values.ts';
import { BLOCK, INPUT } from './operations.ts';
import type { Trace } from './trace.ts';

const gather = (numbers: Float64Array, nodes: ArrayLike<number>): Float64Array => {
  const found = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) found[i] = nodes[i] ? numbers[nodes[i]] : 0;
  return found;
};

export const isZero = (numbers: Float64Array): boolean => numbers.every((number) => number === 0);

/** Finds every tangent from those of the inputs. */
function sweepForward({ links, numbers, blocks, size }: Trace, tangents: Float64Array, start = 1, end = size): void {
  for (let node = start, at = 3 * start; node < end; node++, at += 3) {
    const code = links[at], a = links[at + 1], b = links[at + 2];
    if (code > INPUT && code !== BLOCK) {
      const byB = numbers[at + 2], tangent = tangents[a] * numbers[at + 1] + tangents[b] * byB;
      tangents[node] = tangent === tangent ? tangent : times(tangents[a], numbers[at + 1]) + (code < BLOCK ? 0 : times(tangents[b], byB));
    } else if (code === BLOCK && b === 0) {
      const given = gather(tangents, blocks[a].inputs);
      if (isZero(given)) tangents.fill(0, node, node + blocks[a].size);
      else tangents.set(blocks[a].apply(given), node);
    }
  }
}

/** Adds to every adjoint, from those of the results. */
export function sweepBack({ links, numbers, blocks, size }: Trace, adjoints: Float64Array, start = 1, end = size): void {
  for (let node = end - 1, at = 3 * node; node >= start; node--, at -= 3) {
    const code = links[at], a = links[at + 1], b = links[at + 2], adjoint = adjoints[node];
    if (code === BLOCK) {
      const given = b === 0 && adjoints.slice(node, node + blocks[a].size), { inputs } = blocks[a];
      if (given && !isZero(given)) blocks[a].applyTransposed(given).forEach((number, i) => { adjoints[inputs[i]] += number; });
    } else if (adjoint !== 0 && code > INPUT) {
      adjoints[a] += times(adjoint, numbers[at + 1]);
      if (code > BLOCK) adjoints[b] += times(adjoint, numbers[at + 2]);
    }
  }
}

/** The Jacobian of some nodes by others, as its products with vectors. Only nodes from `start` on may lie between them. */
export interface Jacobian {
  apply(v: ArrayLike<number>): Float64Array;
  applyTransposed(w: ArrayLike<number>): Float64Array;
}

export function jacobianOf(trace: Trace, inputs: ArrayLike<number>, outputs: ArrayLike<number>, start = 1): Jacobian {
  const end = trace.size, work = new Float64Array(end);
  return {
    apply(v) {
      work.fill(0);
      for (let i = 0; i < inputs.length; i++) if (inputs[i]) work[inputs[i]] = v[i];
      sweepForward(trace, work, start, end);
      return gather(work, outputs);
    },
    applyTransposed(w) {
      work.fill(0);
      for (let i = 0; i < outputs.length; i++) work[outputs[i]] += w[i];
      sweepBack(trace, work, start, end);
      return gather(work, inputs);
    },
  };
}
