// What Taylor arithmetic on a trace needs. Sums, products and quotients have their own recurrences. Any other operation r has
// r′ = Σ partial · operand′, where each partial is a few more nodes from the rule table, needed to one degree less.
import { sourcesOf } from './graph.ts';
import { ADD, BLOCK, CONSTANT, DIVIDE, type Formula, INPUT, MULTIPLY, NEGATE, operations, SAME, SUBTRACT, TIMES } from './operations.ts';
import { expand } from './symbolic.ts';
import type { Trace } from './trace.ts';

const HAS_RECURRENCE = /* @__PURE__ */ new Set([CONSTANT, INPUT, SAME, BLOCK, ADD, SUBTRACT, MULTIPLY, DIVIDE, TIMES, NEGATE]);

/** The slope of a power by its base that needs no further power. It cancels badly for a polynomial near 0, whose chain of powers is short. */
const THROUGH_RESULT: Formula = ['*', 'y', ['/', 'r', 'x']];

function partialOf(trace: Trace, node: number, side: number): Formula {
  const { name, partials } = operations.byCode[trace.code(node)], exponent = trace.links[3 * node + 2], size = Math.abs(trace.value(node));
  if (side || (name !== '**' && name !== 'Math.pow')) return partials[side];
  const isPolynomial = Number.isInteger(trace.value(exponent)) && trace.value(exponent) >= 0 && trace.value(exponent) <= 64;
  return !isPolynomial && size > 1e-300 && size < 1e300 && trace.value(trace.links[3 * node + 1]) !== 0 ? THROUGH_RESULT : partials[0];
}

export class Expansion {
  /** The highest degree that is needed of each node. */
  readonly degrees: number[];
  /** The nodes of the two partials of each node that has no recurrence. */
  readonly partials = new Map<number, number[]>();
  readonly #trace: Trace;

  constructor(trace: Trace, outputs: number[], order: number) {
    this.#trace = trace;
    this.degrees = Array.from(sourcesOf(trace, outputs), (isNeeded) => isNeeded * order);
    for (let node = 1, end = trace.size; node < end; node++) if (this.degrees[node] && !HAS_RECURRENCE.has(trace.code(node))) this.#expand(node);
  }

  /** Adds the nodes of a partial, and of theirs in turn, until they come back to known ones, as sin and cos do, or are needed to degree 0. */
  #expand(first: number): void {
    const trace = this.#trace, { degrees } = this, { links } = trace, queue = [first];
    const known = new Map([[`${trace.code(first)} ${links[3 * first + 1]} ${links[3 * first + 2]}`, first]]);
    for (const node of queue) {
      const start = trace.size, apply = (code: number, a: number, b = 0): number => {
        const keyOf = (operand: number): string => (operand >= start && trace.code(operand) === CONSTANT ? `=${trace.value(operand)}` : `${operand}`);
        const key = `${code} ${keyOf(a)} ${keyOf(b)}`;
        return known.get(key) ?? known.set(key, trace.apply(code, a, b)).get(key)!;
      };
      const isVaried = (side: number): boolean => trace.code(trace.links[3 * node + 1 + side]) !== CONSTANT;
      this.partials.set(node, operations.byCode[trace.code(node)].partials.map((_, side) => (isVaried(side) ? expand(trace, partialOf(trace, node, side), node, apply) : 0)));
      for (let added = start; added < trace.size; added++) {
        degrees[added] = degrees[node] - 1;
        if (degrees[added] && !HAS_RECURRENCE.has(trace.code(added))) queue.push(added);
      }
    }
  }
}
