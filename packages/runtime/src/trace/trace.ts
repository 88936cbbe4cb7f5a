// A trace is the graph of the arithmetic that one call did on numbers with derivatives. In the mode that makes one, a number's
// tangent is the index of its node, so shadows work as in any other mode, and 0 still marks a constant.
import { checkRoom } from '../sweep.ts';
import { ADD, BLOCK, CONSTANT, DIVIDE, INPUT, MULTIPLY, NEGATE, operations, SAME, SUBTRACT, TERM, TIMES } from './operations.ts';

/** A constant linear map from some nodes to new ones, such as the inverse of a Jacobian. */
export interface Block {
  inputs: ArrayLike<number>;
  size: number;
  apply(v: Float64Array): Float64Array;
  applyTransposed(w: Float64Array): Float64Array;
}

/** A use of one or two nodes that no derivative shows, and that could go another way for other inputs. */
export interface Decision {
  /**
   * A comparison's operator, or what was asked of `a`: whether it is `truthy` or `finite`, its `integer` part, its `exact` value,
   * or its `identity`, which tells the two zeros apart.
   * `stopped` went through `stopGradient`. `opaque` went into a rule, a solver or a derivative, whose insides are not in the trace.
   */
  kind: string;
  site: string;
  a: number;
  b: number;
  /** Set where it went into a custom rule, to that rule's name and the nodes of its result. */
  rule?: string;
  results?: number[];
}

/** The first place after which nodes could be read with no record: through an object from `stopGradient`, or by a custom rule's function, from outside. */
export interface Leak {
  kind: 'stopped' | 'unseen';
  site: string;
}

export const NODE_BYTES = 36;

export class Trace {
  /** For node `i`, from `3 * i` on: its operation's code, and its operands `a` and `b`, which come before it. */
  links = new Int32Array(3 * 32);
  /** Likewise its value, and its partial derivatives by `a` and `b`. */
  numbers = new Float64Array(3 * 32);
  /** Node 0 is no node. */
  size = 1;
  readonly blocks: Block[] = [];
  /** How many times it will be differentiated, which is how far custom rules and solvers must be followed. */
  order: number;
  /** Set when the call is watched: the `file:line` of each node, and every decision in order. */
  readonly watch: { sites: (string | undefined)[]; decisions: Decision[]; leak?: Leak } | undefined;
  /** Set when operations are only compared with those of an earlier trace. `dy` is -1 where there is one operand. */
  follower: { follow(name: string, dx: number, dy: number): number } | undefined;

  constructor(order: number, watched = false) {
    this.order = order;
    this.watch = watched ? { sites: [], decisions: [] } : undefined;
  }

  code(node: number): number {
    return this.links[3 * node];
  }

  value(node: number): number {
    return this.numbers[3 * node];
  }

  values(nodes: ArrayLike<number>): Float64Array {
    return Float64Array.from(nodes, (node) => this.value(node));
  }

  push(code: number, a: number, b: number, value: number, byA: number, byB: number): number {
    const at = 3 * this.size;
    if (at === this.links.length) this.#grow();
    const { links, numbers } = this;
    links[at] = code;
    links[at + 1] = a;
    links[at + 2] = b;
    numbers[at] = value;
    numbers[at + 1] = byA;
    numbers[at + 2] = byB;
    return this.size++;
  }

  constant(value: number): number {
    return this.push(CONSTANT, 0, 0, value, 0, 0);
  }

  input(value: number): number {
    return this.push(INPUT, 0, 0, value, 0, 0);
  }

  /** The node for a number that has `tangent`. It also gives an input its value, where that could not be read beforehand. */
  operand(value: number, tangent: number): number {
    if (!tangent) return this.constant(value);
    this.numbers[3 * tangent] = value;
    return tangent;
  }

  /** An operation whose result is known. */
  record(code: number, a: number, b: number, r: number): number {
    const x = this.numbers[3 * a], y = this.numbers[3 * b];
    switch (code) {
      case ADD: return this.push(code, a, b, r, 1, 1);
      case SUBTRACT: return this.push(code, a, b, r, 1, -1);
      case MULTIPLY: case TIMES: return this.push(code, a, b, r, y, x);
      case DIVIDE: return this.push(code, a, b, r, 1 / y, -r / y);
      case NEGATE: return this.push(code, a, 0, r, -1, 0);
      case SAME: return this.push(code, a, b, r, 1, 0);
      case TERM: return this.push(code, a, b, r, y, 0);
    }
    const { slopes } = operations.byCode[code];
    return this.push(code, a, b, r, this.code(a) ? slopes[0](x, y, r) : 0, this.code(b) ? slopes[1](x, y, r) : 0);
  }

  /** An operation on nodes. Where they are constants, so is the result. */
  apply(code: number, a: number, b = 0): number {
    const r = operations.byCode[code].evaluate(this.value(a), this.value(b));
    return this.code(a) || this.code(b) ? this.record(code, a, b, r) : this.constant(r);
  }

  /** `a + b`, where either may be no node. */
  sum(a: number, b: number): number {
    return a && b ? this.apply(ADD, a, b) : a || b;
  }

  /** Returns the first of the block's results, which follow each other. */
  block(block: Block, values?: ArrayLike<number>): number {
    const first = this.size, index = this.blocks.push(block) - 1;
    for (let i = 0; i < block.size; i++) this.push(BLOCK, index, i, values?.[i] ?? 0, 0, 0);
    return first;
  }

  #grow(): void {
    const { links, numbers } = this;
    checkRoom(2 * this.size, NODE_BYTES);
    (this.links = new Int32Array(2 * links.length)).set(links);
    (this.numbers = new Float64Array(2 * numbers.length)).set(numbers);
  }
}

export const range = (first: number, length: number): number[] => Array.from({ length }, (_, i) => first + i);
