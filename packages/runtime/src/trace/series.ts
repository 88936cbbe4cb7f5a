// Taylor arithmetic on a trace, one degree at a time. Sums, products and quotients have their own recurrences. Any other
// operation r has r′ = Σ partial · operand′, where each partial is a few more nodes from the rule table, needed to one degree less.
import { checkRoom } from '../sweep.ts';
import { times } from '../values.ts';
import { sourcesOf } from './graph.ts';
import { ADD, BLOCK, CONSTANT, DIVIDE, type Formula, INPUT, MULTIPLY, NEGATE, operations, SAME, SUBTRACT, TIMES } from './operations.ts';
import { isZero } from './sweeps.ts';
import { expand } from './symbolic.ts';
import type { Trace } from './trace.ts';

const HAS_RECURRENCE = /* @__PURE__ */ new Set([CONSTANT, INPUT, SAME, BLOCK, ADD, SUBTRACT, MULTIPLY, DIVIDE, TIMES, NEGATE]);

/** The slope of a power by its base that needs no further power. It cancels badly for a polynomial near 0, whose chain of powers is short. */
const THROUGH_RESULT: Formula = ['*', 'y', ['/', 'r', 'x']];

function partialOf(trace: Trace, node: number, side: number): Formula {
  const { name, partials } = operations.byCode[trace.code(node)], exponent = trace.links[3 * node + 2], size = Math.abs(trace.value(node));
  if (side || (name !== '**' && name !== 'Math.pow')) return partials[side];
  const isPolynomial = trace.code(exponent) === CONSTANT && Number.isInteger(trace.value(exponent)) && trace.value(exponent) >= 0 && trace.value(exponent) <= 64;
  return !isPolynomial && size > 1e-300 && size < 1e300 && trace.value(trace.links[3 * node + 1]) !== 0 ? THROUGH_RESULT : partials[0];
}

export class Series {
  readonly #trace: Trace;
  readonly #width: number;
  /** The highest degree that is needed of each node. */
  readonly #degrees: number[];
  /** The nodes of the two partials of each node that has no recurrence. */
  readonly #partials = new Map<number, number[]>();
  readonly #coefficients: Float64Array;

  constructor(trace: Trace, outputs: number[], order: number) {
    this.#trace = trace;
    this.#width = order + 1;
    this.#degrees = Array.from(sourcesOf(trace, outputs), (isNeeded) => isNeeded * order);
    for (let node = 1, end = trace.size; node < end; node++) if (this.#degrees[node] && !HAS_RECURRENCE.has(trace.code(node))) this.#expand(node);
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
    const { blocks, links, size } = this.#trace, c = this.#coefficients, width = this.#width;
    inputs.forEach((input, i) => { if (input && given) c[input * width + degree] = given[i]; });
    for (let node = 1; node < size; node++) {
      const code = links[3 * node], a = links[3 * node + 1], b = links[3 * node + 2];
      if (code <= INPUT || this.#degrees[node] < degree) continue;
      if (code !== BLOCK) c[node * width + degree] = this.#coefficient(code, node, a * width, b * width, degree);
      else if (b === 0) {
        const terms = this.read(blocks[a].inputs, degree);
        if (!isZero(terms)) blocks[a].apply(terms).forEach((term, i) => { c[(node + i) * width + degree] = term; });
      }
    }
  }

  /** Adds the nodes of a partial, and of theirs in turn, until they come back to known ones, as sin and cos do, or are needed to degree 0. */
  #expand(first: number): void {
    const trace = this.#trace, degrees = this.#degrees, { links } = trace, queue = [first];
    const known = new Map([[`${trace.code(first)} ${links[3 * first + 1]} ${links[3 * first + 2]}`, first]]);
    for (const node of queue) {
      const start = trace.size, apply = (code: number, a: number, b = 0): number => {
        const keyOf = (operand: number): string => (operand >= start && trace.code(operand) === CONSTANT ? `=${trace.value(operand)}` : `${operand}`);
        const key = `${code} ${keyOf(a)} ${keyOf(b)}`;
        return known.get(key) ?? known.set(key, trace.apply(code, a, b)).get(key)!;
      };
      const isVaried = (side: number): boolean => trace.code(trace.links[3 * node + 1 + side]) !== CONSTANT;
      this.#partials.set(node, operations.byCode[trace.code(node)].partials.map((_, side) => (isVaried(side) ? expand(trace, partialOf(trace, node, side), node, apply) : 0)));
      for (let added = start; added < trace.size; added++) {
        degrees[added] = degrees[node] - 1;
        if (degrees[added] && !HAS_RECURRENCE.has(trace.code(added))) queue.push(added);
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
    this.#partials.get(node)!.forEach((partial, side) => {
      for (let j = 1, operand = side ? y : x; partial && j <= k; j++) sum += j * times(c[operand + j], c[partial * width + k - j]);
    });
    return sum / k;
  }
}
