// Which inputs each output of a trace depends on, by index sets. No partial is looked at, since one may vanish at a point.
// Small sets are carried forward from node to node. Large ones would fill a running sum with n² members, so an output
// that has one searches back through the nodes with large sets, and collects the small ones that it meets.
import { sourcesOf } from '../trace/graph.ts';
import { BLOCK, INPUT, operations, SAME } from '../trace/operations.ts';
import type { Trace } from '../trace/trace.ts';
import type { Lists } from './lists.ts';
import { EMPTY, LARGE, Sets } from './sets.ts';

/** Some nodes of a trace, as a function of others. Node 0 is a constant. */
export interface Graph {
  trace: Trace;
  inputs: ArrayLike<number>;
  outputs: ArrayLike<number>;
}

const FIRST_LIMIT = 16;

/** For each node, the two operands whose derivatives may pass through it, or 0. The results of a block pass on its first. */
function operandsOf({ links, size }: Trace): Int32Array {
  const operands = new Int32Array(2 * size);
  // The `b` of SAME has all that `a` has at any point, so the pattern stays as it is when arguments of `max` are tied.
  const sides = operations.byCode.map(({ code, partials }) => (code === SAME ? 3 : (partials[0] ? 1 : 0) | (partials[1] ? 2 : 0)));
  for (let node = 1; node < size; node++) {
    const code = links[3 * node], b = links[3 * node + 2];
    if (code === BLOCK && b) operands[2 * node] = node - b;
    if (sides[code] & 1) operands[2 * node] = links[3 * node + 1];
    if (sides[code] & 2) operands[2 * node + 1] = b;
  }
  return operands;
}

/** The inputs of the block whose first result is `node`. */
const blockInputs = ({ links, blocks }: Trace, node: number): ArrayLike<number> | undefined =>
  (links[3 * node] === BLOCK && !links[3 * node + 2] ? blocks[links[3 * node + 1]].inputs : undefined);

/** The set of each needed node, or LARGE if it has more than `limit` members. */
function carry({ trace, inputs }: Graph, operands: Int32Array, needed: Uint8Array, sets: Sets, limit: number): Int32Array {
  const setOf = new Int32Array(trace.size);
  // Views that overlap give one node several columns.
  for (let column = 0; column < inputs.length; column++) if (inputs[column]) setOf[inputs[column]] = sets.union(setOf[inputs[column]], sets.single(column), Infinity);
  for (let node = 1; node < trace.size; node++) {
    if (!needed[node] || trace.code(node) <= INPUT) continue;
    const many = blockInputs(trace, node);
    if (many) for (let i = 0; i < many.length; i++) setOf[node] = sets.union(setOf[node], setOf[many[i]], limit);
    else setOf[node] = sets.union(setOf[operands[2 * node]], setOf[operands[2 * node + 1]], limit);
  }
  return setOf;
}

/** Adds rows to `columns` and `starts`, until all are there or the searches have taken `budget` steps. */
function collect({ trace, inputs, outputs }: Graph, operands: Int32Array, setOf: Int32Array, { pool }: Sets, starts: number[], columns: number[], budget: number): void {
  const nodeRow = new Int32Array(trace.size).fill(-1), columnRow = new Int32Array(inputs.length).fill(-1), found = new Int32Array(inputs.length), open: number[] = [];
  for (let row = starts.length - 1; row < outputs.length && budget > 0; row++) {
    let count = 0;
    for (open.push(outputs[row]); open.length;) {
      const node = open.pop()!, set = setOf[node];
      if (set === EMPTY || nodeRow[node] === row) continue;
      nodeRow[node] = row;
      if (set === LARGE) {
        const many = blockInputs(trace, node);
        if (many) for (let i = 0; i < many.length; i++) open.push(many[i]);
        else open.push(operands[2 * node], operands[2 * node + 1]);
        budget -= many ? many.length : 1;
      } else for (let i = set + 1; i <= set + pool[set]; i++) {
        if (columnRow[pool[i]] !== row) found[count++] = pool[i];
        columnRow[pool[i]] = row;
      }
    }
    if (setOf[outputs[row]] === LARGE) found.subarray(0, count).sort();
    for (let i = 0; i < count; i++) columns.push(found[i]);
    starts.push(columns.length);
    // Steps that find entries are not wasted.
    budget += 4 * count;
  }
}

/**
 * The columns of each row, in ascending order. Many rows that search one long history would take n² steps,
 * so the limit is raised whenever the searches have cost as much as carrying larger sets would.
 */
export function patternOf(graph: Graph): Lists {
  const { trace, outputs } = graph, operands = operandsOf(trace), needed = sourcesOf(trace, Array.from(outputs)), starts = [0], columns: number[] = [];
  for (let limit = FIRST_LIMIT; starts.length <= outputs.length; limit *= 4) {
    const sets = new Sets();
    collect(graph, operands, carry(graph, operands, needed, sets, limit), sets, starts, columns, limit * trace.size);
  }
  return { starts: new Int32Array(starts), items: new Int32Array(columns) };
}
