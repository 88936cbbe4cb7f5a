// Which nodes of a trace depend on which, and copies of those that matter.
import { BLOCK, CONSTANT, INPUT, SAME } from './operations.ts';
import type { Trace } from './trace.ts';

/** Marks the nodes that `roots` are made from. */
export function sourcesOf({ links, blocks, size }: Trace, roots: Iterable<number>, start = 1): Uint8Array {
  const marks = new Uint8Array(size);
  for (const root of roots) marks[root] = 1;
  for (let node = size - 1; node >= start; node--) {
    if (!marks[node]) continue;
    const a = links[3 * node + 1], b = links[3 * node + 2];
    if (links[3 * node] !== BLOCK) marks[a] = marks[b] = 1;
    else if (b) marks[node - b] = 1;
    else for (let i = 0; i < blocks[a].inputs.length; i++) marks[blocks[a].inputs[i]] = 1;
  }
  marks[0] = 0;
  return marks;
}

/** Marks the nodes whose first derivative by `variables` may not be zero. */
export function dependentsOf({ links, blocks, size }: Trace, variables: Iterable<number>): Uint8Array {
  const marks = new Uint8Array(size);
  for (const variable of variables) marks[variable] = +(variable > 0);
  for (let node = 1; node < size; node++) {
    const code = links[3 * node], a = links[3 * node + 1], b = links[3 * node + 2];
    if (code === BLOCK) marks[node] = b ? marks[node - b] : +Array.prototype.some.call(blocks[a].inputs, (input) => marks[input]);
    else if (code > INPUT) marks[node] = marks[a] | (code > BLOCK ? marks[b] : 0);
  }
  return marks;
}

/**
 * Copies to `to` what `roots` are made from, and returns their copies. `outer` gives the copy of an input,
 * or of any node before `start`; where it gives 0, the copy is a constant.
 */
export function copyNodes(from: Trace, to: Trace, roots: number[], outer: (node: number) => number, start = 1): number[] {
  const needed = sourcesOf(from, roots, start), copies = new Int32Array(needed.length), { links, numbers } = from;
  for (let node = 1; node < needed.length; node++) {
    if (!needed[node]) continue;
    const at = 3 * node, code = links[at], a = links[at + 1], b = links[at + 2], value = numbers[at];
    if (code === CONSTANT) copies[node] = from === to ? node : to.constant(value);
    else if (code === INPUT || node < start) copies[node] = value === value ? to.operand(value, outer(node)) : outer(node) || to.constant(value);
    else if (code !== BLOCK) copies[node] = to.push(code, copies[a], code === SAME ? 0 : copies[b], value, numbers[at + 1], numbers[at + 2]);
    else if (b) copies[node] = copies[node - b] + b;
    else {
      const block = from.blocks[a], values = Array.from({ length: block.size }, (_, i) => from.value(node + i));
      copies[node] = to.block({ ...block, inputs: Array.from(block.inputs, (input) => copies[input]) }, values);
    }
  }
  return roots.map((root) => (to.code(copies[root]) === CONSTANT ? 0 : copies[root]));
}
