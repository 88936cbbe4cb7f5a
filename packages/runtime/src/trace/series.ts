// Taylor arithmetic on a trace, one degree at a time.
import { checkRoom } from '../sweep.ts';
import { times } from '../values.ts';
import { Expansion } from './expansion.ts';
import { ADD, BLOCK, DIVIDE, INPUT, MULTIPLY, NEGATE, SAME, SUBTRACT, TIMES } from './operations.ts';
import { isZero } from './sweeps.ts';
import type { Trace } from './trace.ts';

export class Series {
  readonly #trace: Trace;
  readonly #width: number;
  readonly #expansion: Expansion;
  readonly #coefficients: Float64Array;

  constructor(trace: Trace, outputs: number[], order: number) {
    this.#trace = trace;
    this.#width = order + 1;
    this.#expansion = new Expansion(trace, outputs, order);
    checkRoom(trace.size, 8 * this.#width);
    this.#coefficients = new Float64Array(trace.size * this.#width);
    for (let node = 1; node < trace.size; node++) this.#coefficients[node * this.#width] = trace.value(node);
  }

  /** Coefficient `degree` of each of `nodes`, for a degree above 0. */
  read(nodes: ArrayLike<number>, degree: number): Float64Array {
    return Float64Array.from(nodes, (node) => this.#coefficients[node * this.#width + degree]);
  }

  /** Finds coefficient `degree` of every node, given those of the inputs. Degrees must come in order, from 1. */
  advance(degree: number, inputs: number[], given: ArrayLike<number> | undefined): void {
    const { blocks, links, size } = this.#trace, { degrees } = this.#expansion, c = this.#coefficients, width = this.#width;
    inputs.forEach((input, i) => { if (input && given) c[input * width + degree] = given[i]; });
    for (let node = 1; node < size; node++) {
      const code = links[3 * node], a = links[3 * node + 1], b = links[3 * node + 2];
      if (code <= INPUT || degrees[node] < degree) continue;
      if (code !== BLOCK) c[node * width + degree] = this.#coefficient(code, node, a * width, b * width, degree);
      else if (b === 0) {
        const terms = this.read(blocks[a].inputs, degree);
        if (!isZero(terms)) blocks[a].apply(terms).forEach((term, i) => { c[(node + i) * width + degree] = term; });
      }
    }
  }

  /** `x` and `y` are where the operands' coefficients start. */
  #coefficient(code: number, node: number, x: number, y: number, k: number): number {
    const c = this.#coefficients, width = this.#width;
    let sum = 0;
    switch (code) {
      case SAME: return c[x + k];
      case NEGATE: return 0 - c[x + k];
      case ADD: return c[x + k] + c[y + k];
      case SUBTRACT: return c[x + k] - c[y + k];
      case MULTIPLY: case TIMES:
        for (let j = 0; j <= k; j++) sum += c[x + j] === 0 || c[y + k - j] === 0 ? 0 : c[x + j] * c[y + k - j];
        return sum;
      case DIVIDE:
        for (let j = 1; j <= k; j++) sum += times(c[y + j], c[node * width + k - j]);
        return c[x + k] === sum ? 0 : (c[x + k] - sum) / c[y];
    }
    this.#expansion.partials.get(node)!.forEach((partial, side) => {
      for (let j = 1, operand = side ? y : x; partial && j <= k; j++) sum += j * times(c[operand + j], c[partial * width + k - j]);
    });
    return sum / k;
  }
}
