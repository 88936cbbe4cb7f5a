// The recurrences of series.ts, with each coefficient a node of the trace, so that it can be differentiated. No node stands for zero.
import { Expansion } from './expansion.ts';
import { ADD, BLOCK, DIVIDE, INPUT, MULTIPLY, NEGATE, SAME, SUBTRACT, TIMES } from './operations.ts';
import { applied } from './symbolic.ts';
import { range, type Trace } from './trace.ts';

export class SeriesNodes {
  readonly #trace: Trace;
  readonly #expansion: Expansion;
  /** For each degree so far, the coefficient of each node. */
  readonly #terms: Int32Array[];

  constructor(trace: Trace, outputs: number[], order: number) {
    this.#trace = trace;
    this.#expansion = new Expansion(trace, outputs, order);
    this.#terms = [Int32Array.from(range(0, trace.size))];
  }

  /** Finds the next coefficient of every node, given those of the inputs, and returns those of `outputs`. */
  next(inputs: number[], given: number[], outputs: number[]): number[] {
    const trace = this.#trace, terms = new Int32Array(this.#terms[0].length), degree = this.#terms.push(terms) - 1;
    inputs.forEach((input, i) => { if (input) terms[input] = given[i] ?? 0; });
    for (let node = 1; node < terms.length; node++) {
      const code = trace.code(node), a = trace.links[3 * node + 1], b = trace.links[3 * node + 2];
      if (code <= INPUT || this.#expansion.degrees[node] < degree) continue;
      if (code !== BLOCK) terms[node] = this.#coefficient(code, node, a, b, degree);
      else if (b === 0) {
        const mapped = Array.from(trace.blocks[a].inputs, (input) => terms[input]);
        if (mapped.some(Boolean)) terms.set(applied(trace, { ...trace.blocks[a], inputs: mapped }), node);
      }
    }
    return outputs.map((output) => terms[output]);
  }

  scaled(node: number, factor: number): number {
    return node && factor !== 1 ? this.#trace.apply(MULTIPLY, node, this.#trace.constant(factor)) : node;
  }

  /** The sum, for j from `first` to k, of `weight(j)` times coefficient j of `a` times coefficient k − j of `b`. */
  #convolution(a: number, b: number, first: number, k: number, weight = (_: number): number => 1): number {
    const trace = this.#trace, c = this.#terms;
    return range(first, k + 1 - first).reduce((sum, j) => (c[j][a] && c[k - j][b] ? trace.sum(sum, this.scaled(trace.apply(TIMES, c[j][a], c[k - j][b]), weight(j))) : sum), 0);
  }

  #coefficient(code: number, node: number, a: number, b: number, k: number): number {
    const trace = this.#trace, c = this.#terms[k], less = (x: number, y: number): number => trace.sum(x, y && trace.apply(NEGATE, y));
    switch (code) {
      case SAME: return c[a];
      case NEGATE: return less(0, c[a]);
      case ADD: return trace.sum(c[a], c[b]);
      case SUBTRACT: return less(c[a], c[b]);
      case MULTIPLY: case TIMES: return this.#convolution(a, b, 0, k);
      case DIVIDE: {
        const rest = less(c[a], this.#convolution(b, node, 1, k));
        return rest && trace.apply(DIVIDE, rest, b);
      }
    }
    return this.#expansion.partials.get(node)!.reduce((sum, partial, side) => trace.sum(sum, partial && this.#convolution(side ? b : a, partial, 1, k, (j) => j / k)), 0);
  }
}
