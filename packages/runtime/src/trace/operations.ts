// The operations that a trace can hold. Compiled code brings the rules for those that it uses, from the compiler's one table.
import { times } from '../values.ts';

/** A number, an operand, the result `r`, or an operation on formulas. `?:` chooses, as the operator does. */
export type Formula = number | 'x' | 'y' | 'r' | [string, Formula, Formula?, Formula?];

/** For each operation, a formula for each partial derivative. */
export type Rules = Record<string, Formula[]>;

type Binary = (x: number, y: number) => number;
type Slope = (x: number, y: number, r: number) => number;

export interface Operation {
  code: number;
  /** An operator, or a function as `Math.sin`. */
  name: string;
  evaluate: Binary;
  partials: Formula[];
  slopes: Slope[];
}

/**
 * The codes of the nodes that the runtime itself makes.
 * - `SAME` has the derivatives of `a`. Its `b`, if any, is the same quantity in a form that holds near this point too.
 * - `TERM` has the slope `b` along `a`, and means something only in a sum of them: the result of a custom rule.
 * - `BLOCK` is result `b` of linear map `a`.
 */
export const CONSTANT = 0, INPUT = 1, SAME = 2, TERM = 3, BLOCK = 4, ADD = 5, SUBTRACT = 6, MULTIPLY = 7, DIVIDE = 8, TIMES = 9, NEGATE = 10;

const OPERATORS: Record<string, Binary> = {
  '+': (x, y) => x + y, '-': (x, y) => x - y, '*': (x, y) => x * y, '/': (x, y) => x / y, '%': (x, y) => x % y, '**': (x, y) => x ** y,
  '<': (x, y) => +(x < y), '>': (x, y) => +(x > y), '===': (x, y) => +(x === y), '!==': (x, y) => +(x !== y), '&&': (x, y) => x && y,
  negate: (x) => -x, plus: (x) => x, '!': (x) => +!x, times,
};

const evaluatorOf = (name: string): Binary => OPERATORS[name] ?? (Math as unknown as Record<string, Binary>)[name.slice('Math.'.length)];

/** A formula as a function of numbers. */
export function slopeOf(formula: Formula): Slope {
  if (typeof formula === 'number') return () => formula;
  if (typeof formula === 'string') return formula === 'x' ? (x) => x : formula === 'y' ? (_, y) => y : (_x, _y, r) => r;
  const [name, ...operands] = formula, [first, second = first, third] = (operands as Formula[]).map(slopeOf), evaluate = evaluatorOf(name);
  if (name === '?:') return (x, y, r) => (first(x, y, r) ? second(x, y, r) : third(x, y, r));
  return operands.length === 1 ? (x, y, r) => evaluate(first(x, y, r), 0) : (x, y, r) => evaluate(first(x, y, r), second(x, y, r));
}

class Table {
  readonly byCode: Operation[] = [];
  readonly byName: Record<string, Operation> = Object.create(null);

  constructor() {
    this.learn({
      constant: [], input: [], same: [1], term: ['y'], block: [],
      '+': [1, 1], '-': [1, -1], '*': ['y', 'x'], '/': [['/', 1, 'y'], ['/', ['negate', 'r'], 'y']], times: ['y', 'x'], negate: [-1],
    });
  }

  learn(rules: Rules): void {
    for (const [name, partials] of Object.entries(rules)) {
      if (this.byName[name]) continue;
      this.byCode.push((this.byName[name] = { code: this.byCode.length, name, evaluate: evaluatorOf(name), partials, slopes: partials.map(slopeOf) }));
    }
  }
}

export const operations = /* @__PURE__ */ new Table();
