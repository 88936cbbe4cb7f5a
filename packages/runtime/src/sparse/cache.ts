// A plan holds for as long as a call does the same operations on the same operands. That is checked link by link.
// A product with a generic direction would be cheaper, but it cannot show a new entry that is lost in the rounding of a large one.
import type { Kernels } from '../kernels.ts';
import type { Forward } from '../operators/products.ts';
import { areSame } from '../shapes/cells.ts';
import { tracingSweep } from '../trace/call.ts';
import { CONSTANT, operations } from '../trace/operations.ts';
import { Trace } from '../trace/trace.ts';
import { indices } from './lists.ts';
import type { Graph } from './pattern.ts';
import type { Plan } from './plan.ts';

/** A plan, and all that its pattern was found from. */
export interface Cached {
  plan: Plan;
  links: Int32Array<ArrayBuffer>;
  blocks: Int32Array[];
  inputs: Float64Array;
  outputs: Float64Array;
  /** Set once a call has shown that its trace cannot be followed without the numbers. */
  needsNumbers?: boolean;
}

function startsWith(links: Int32Array, known: Int32Array): boolean {
  for (let i = 0; i < known.length; i++) if (links[i] !== known[i]) return false;
  return true;
}

/** `cached` if it is for this graph, and otherwise a new plan, whose making may add to the trace. */
export function planFor(graph: Graph, cached: Cached | undefined, make: (graph: Graph) => Plan): Cached {
  const { links, size, blocks } = graph.trace, inputs = new Float64Array(graph.inputs), outputs = new Float64Array(graph.outputs);
  const holds = cached?.links.length === 3 * size && startsWith(links, cached.links) && areSame(inputs, cached.inputs) && areSame(outputs, cached.outputs)
    && blocks.length === cached.blocks.length && blocks.every((block, i) => areSame(block.inputs, cached.blocks[i]));
  if (holds) return cached;
  return { links: links.slice(0, 3 * size), blocks: blocks.map((block) => Int32Array.from(block.inputs)), inputs, outputs, plan: make(graph) };
}

/** Compares each operation with that of an earlier trace, and keeps no numbers. */
class Retrace extends Trace {
  differs = false;
  needsNumbers = false;

  constructor(links: Int32Array<ArrayBuffer>, size: number) {
    super(1);
    this.links = links;
    this.size = size;
    this.follower = this;
  }

  follow(name: string, dx: number, dy: number): number {
    if (dx === 0 && dy <= 0) return 0;
    const a = this.operand(0, dx), b = dy < 0 ? 0 : this.operand(0, dy), { links } = this, at = 3 * this.size;
    if (at >= links.length || links[at + 1] !== a || links[at + 2] !== b || operations.byCode[links[at]].name !== name) this.differs = true;
    return this.size++;
  }

  override push(code: number, a: number, b: number): number {
    const { links } = this, at = 3 * this.size;
    if (at >= links.length || links[at] !== code || links[at + 1] !== a || links[at + 2] !== b) this.differs = true;
    return this.size++;
  }

  override operand(_: number, tangent: number): number {
    return tangent || this.push(CONSTANT, 0, 0);
  }

  override record(code: number, a: number, b: number): number {
    return this.push(code, a, b);
  }

  override value(): number {
    this.needsNumbers = true;
    return NaN;
  }
}

/**
 * Whether a call has the graph that is cached, for about half the cost of its trace. False where it cannot tell.
 * The function must have lanes or a curvature kernel, which says that no solver, rule or inner derivative reads its trace.
 */
export function stillHolds(cached: Cached, kernels: Kernels, forward: Forward): boolean {
  const { cells } = forward.repeated;
  if (cached.needsNumbers || cached.blocks.length || cells.size !== cached.inputs.length) return false;
  // The nodes of the inputs are numbered from 1.
  const shadows = forward.repeated.newShadows(), counting = indices(cells.size + 1);
  cells.add(shadows, counting.subarray(0, -1), counting.subarray(1));
  if (!areSame(cells.read(shadows, true), cached.inputs)) return false;
  const trace = new Retrace(cached.links, cells.size + 1), [outputs] = forward.call(kernels.trace!, tracingSweep(trace), [shadows], 1);
  cached.needsNumbers = trace.needsNumbers;
  return !trace.differs && !trace.needsNumbers && 3 * trace.size === cached.links.length && areSame(outputs, cached.outputs);
}
