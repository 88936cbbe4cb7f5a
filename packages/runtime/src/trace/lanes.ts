// The forward sweep of a trace along four directions at once, which share the reading of its links and partials.
import { times } from '../values.ts';
import { BLOCK, INPUT } from './operations.ts';
import { isZero } from './sweeps.ts';
import type { Block, Trace } from './trace.ts';

const LANES = 4;

function lane(tangents: Float64Array, nodes: ArrayLike<number>, k: number): Float64Array {
  const found = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) found[i] = tangents[LANES * nodes[i] + k];
  return found;
}

function sweepBlock(block: Block, tangents: Float64Array, node: number): void {
  for (let k = 0; k < LANES; k++) {
    const given = lane(tangents, block.inputs, k), results = isZero(given) ? undefined : block.apply(given);
    for (let i = 0; i < block.size; i++) tangents[LANES * (node + i) + k] = results ? results[i] : 0;
  }
}

/** The tangents of node `i` are those from `LANES * i` on. */
function sweepLanes({ links, numbers, blocks, size }: Trace, tangents: Float64Array): void {
  for (let node = 1, at = 3; node < size; node++, at += 3) {
    const code = links[at];
    if (code === BLOCK) {
      if (links[at + 2] === 0) sweepBlock(blocks[links[at + 1]], tangents, node);
    } else if (code > INPUT) {
      const a = LANES * links[at + 1], b = LANES * links[at + 2], to = LANES * node, byA = numbers[at + 1], byB = numbers[at + 2];
      const sum = (tangents[to] = tangents[a] * byA + tangents[b] * byB) + (tangents[to + 1] = tangents[a + 1] * byA + tangents[b + 1] * byB)
        + (tangents[to + 2] = tangents[a + 2] * byA + tangents[b + 2] * byB) + (tangents[to + 3] = tangents[a + 3] * byA + tangents[b + 3] * byB);
      if (sum !== sum) for (let k = 0; k < LANES; k++) tangents[to + k] = times(tangents[a + k], byA) + (code < BLOCK ? 0 : times(tangents[b + k], byB));
    }
  }
}

/** The Jacobian of `outputs` by `inputs`, times each of some vectors, which are given as the lists of their ones. */
export function tracedProducts(trace: Trace, inputs: ArrayLike<number>, outputs: ArrayLike<number>, vectors: ArrayLike<number>[], take: (product: Float64Array, index: number) => void): void {
  const tangents = new Float64Array(vectors.length && LANES * trace.size);
  for (let first = 0; first < vectors.length; first += LANES) {
    const batch = vectors.slice(first, first + LANES);
    const seed = (amount: number): void => batch.forEach((ones, k) => {
      for (let i = 0; i < ones.length; i++) if (inputs[ones[i]]) tangents[LANES * inputs[ones[i]] + k] += amount;
    });
    seed(1);
    sweepLanes(trace, tangents);
    batch.forEach((_, k) => take(lane(tangents, outputs, k), first + k));
    seed(-1);
  }
}
