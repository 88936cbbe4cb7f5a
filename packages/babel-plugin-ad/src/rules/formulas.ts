// Turns the formulas of the rule table into IR.
import { parseExpression } from '@babel/parser';
import type * as t from '@babel/types';
import { type Builder, constant, FALSE } from '../ir/build.ts';
import { isOnly, NUMBER } from '../ir/kinds.ts';
import type { Atom, StmtOf } from '../ir/types.ts';
import { type Growth, type Rule, ruleFor, RULES } from './partials.ts';

const UNARY: Record<string, string> = { '-': 'negate', '+': 'plus', '!': '!' };

const parsed = new Map<string, t.Node>();

/** The parsed form of an expression from one of the compiler's own tables. */
export const parseOnce = (source: string): t.Node => parsed.get(source) ?? parsed.set(source, parseExpression(source)).get(source)!;

function evaluate(b: Builder, node: t.Node, valueOf: (name: string) => Atom): Atom {
  const inner = (child: t.Node): Atom => evaluate(b, child, valueOf);
  switch (node.type) {
    case 'NumericLiteral': return constant(node.value);
    case 'Identifier': return valueOf(node.name);
    case 'UnaryExpression': return node.argument.type === 'NumericLiteral' ? constant(-node.argument.value) : b.prim(UNARY[node.operator], inner(node.argument));
    case 'BinaryExpression': return b.prim(node.operator, inner(node.left), inner(node.right));
    case 'CallExpression': return b.prim(`Math.${(node.callee as t.Identifier).name}`, ...node.arguments.map(inner));
    case 'LogicalExpression': return b.if(inner(node.left), () => [inner(node.right)], () => [FALSE])[0];
    case 'ConditionalExpression': return b.if(inner(node.test), () => [inner(node.consequent)], () => [inner(node.alternate)])[0];
    default: throw new Error(`a formula cannot hold a ${node.type}`);
  }
}

export interface Partials {
  growth: Growth;
  /** Each active argument, and the result's derivative by it. */
  terms: [argument: Atom, partial: Atom][];
}

export const hasAdjoint = (atom: Atom | undefined): boolean => atom?.type === 'var' && !!atom.active?.number;

export const ruleOf = ({ name, args: [, second] }: StmtOf<'prim'>): Rule => ruleFor(name, second?.type === 'const' && typeof second.value === 'number' ? second.value : hasAdjoint(second));

export function partialsOf(b: Builder, stmt: StmtOf<'prim'>): Partials {
  const { args, results } = stmt, { growth, partials } = ruleOf(stmt);
  const names = typeof partials === 'function' ? args.map((_, i) => `x${i}`) : ['x', 'y'], formulas = typeof partials === 'function' ? partials(names) : partials;
  // An operand may be text that the operator would have converted.
  const numbers = args.map((arg) => (isOnly(arg, NUMBER) ? arg : b.prim('plus', arg)));
  const valueOf = (variable: string): Atom => (variable === 'r' ? results[0] : numbers[names.indexOf(variable)]);
  const terms: Partials['terms'] = [];
  args.forEach((arg, i) => { if (hasAdjoint(arg) && formulas[i] !== '0') terms.push([arg, evaluate(b, parseOnce(formulas[i]), valueOf)]); });
  return { growth, terms };
}

type Data = number | string | [string, ...Data[]];

/** The runtime has these itself. */
const ARITHMETIC = new Set(['+', '-', '*', '/', 'negate']);

/** The rules of some operations, and of those in their formulas, in the form of the runtime's `Rules`. */
export function rulesAsData(names: Iterable<string>): Record<string, Data[]> {
  const wanted = new Set(names), rules: Record<string, Data[]> = {};
  const operation = (name: string, ...operands: t.Node[]): Data => {
    if (Object.hasOwn(RULES, name) && name !== 'plus') wanted.add(name);
    return [name, ...operands.map(dataOf)];
  };
  function dataOf(node: t.Node): Data {
    switch (node.type) {
      case 'NumericLiteral': return node.value;
      case 'UnaryExpression': return node.argument.type === 'NumericLiteral' ? -node.argument.value : operation(UNARY[node.operator], node.argument);
      case 'BinaryExpression': case 'LogicalExpression': return operation(node.operator, node.left, node.right);
      case 'CallExpression': return operation(`Math.${(node.callee as t.Identifier).name}`, ...node.arguments);
      case 'ConditionalExpression': return operation('?:', node.test, node.consequent, node.alternate);
      default: return (node as t.Identifier).name;
    }
  }
  for (const name of wanted) {
    const { partials } = ruleFor(name, true);
    if (!ARITHMETIC.has(name)) rules[name] = (typeof partials === 'function' ? partials(['x', 'y']) : partials).map((formula) => dataOf(parseOnce(formula)));
  }
  return rules;
}
