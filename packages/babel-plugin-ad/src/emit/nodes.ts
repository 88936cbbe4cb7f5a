// Plain constructors for the nodes of generated code. Babel's own check every field, which would double the time of a build.
import { parse } from '@babel/parser';
import * as t from '@babel/types';
import type { Const } from '../ir/types.ts';

type Expression = t.Expression;

export const identifier = (name: string): t.Identifier => ({ type: 'Identifier', name });
export const unary = (operator: string, argument: Expression): Expression => ({ type: 'UnaryExpression', operator, argument, prefix: true }) as Expression;
export const binary = (operator: string, left: Expression, right: Expression): Expression => ({ type: 'BinaryExpression', operator, left, right }) as Expression;
export const conditional = (test: Expression, consequent: Expression, alternate: Expression): Expression => ({ type: 'ConditionalExpression', test, consequent, alternate });
export const assign = (left: Expression, right: Expression, operator = '='): Expression => ({ type: 'AssignmentExpression', operator, left: left as t.LVal, right }) as Expression;
export const call = (callee: Expression, ...args: (Expression | t.SpreadElement)[]): t.CallExpression => ({ type: 'CallExpression', callee, arguments: args });
export const array = (elements: Expression[]): Expression => ({ type: 'ArrayExpression', elements });
export const statement = (expression: Expression): t.Statement => ({ type: 'ExpressionStatement', expression });
export const block = (body: t.Statement[]): t.BlockStatement => ({ type: 'BlockStatement', body, directives: [] });
export const when = (test: Expression, consequent: t.Statement, alternate?: t.Statement): t.Statement => ({ type: 'IfStatement', test, consequent, alternate });
export const returning = (argument: Expression): t.Statement => ({ type: 'ReturnStatement', argument });

export function literal(value: Const['value']): Expression {
  switch (typeof value) {
    case 'number':
      if (value < 0 || Object.is(value, -0)) return unary('-', literal(-value));
      return Number.isFinite(value) ? { type: 'NumericLiteral', value } : binary('/', literal(value > 0 ? 1 : 0), literal(0));
    case 'string': return { type: 'StringLiteral', value };
    case 'boolean': return { type: 'BooleanLiteral', value };
    case 'bigint': return { type: 'BigIntLiteral', value: `${value}` };
    default: return value === null ? { type: 'NullLiteral' } : unary('void', literal(0));
  }
}

const isName = (key: string): boolean => /^[a-z_$][\w$]*$/i.test(key);

export function member(object: Expression, key: Expression | string, optional = false): Expression {
  const name = typeof key === 'string' ? key : key.type === 'StringLiteral' ? key.value : undefined, computed = name === undefined || !isName(name);
  const property = !computed ? identifier(name) : typeof key === 'string' ? literal(key) : key;
  return optional ? { type: 'OptionalMemberExpression', object, property, computed, optional } : { type: 'MemberExpression', object, property, computed };
}

export const object = (entries: [string, Expression][]): t.ObjectExpression => ({
  type: 'ObjectExpression',
  properties: entries.map(([key, value]) => ({ type: 'ObjectProperty', key: isName(key) ? identifier(key) : literal(key), value, computed: false, shorthand: false })),
});

export const declare = (kind: 'const' | 'let', ...pairs: [t.LVal, Expression?][]): t.VariableDeclaration =>
  ({ type: 'VariableDeclaration', kind, declarations: pairs.map(([id, init]) => ({ type: 'VariableDeclarator', id, init }) as t.VariableDeclarator) });

export const arrow = (params: string[], body: Expression | t.Statement[]): Expression =>
  ({ type: 'ArrowFunctionExpression', params: params.map(identifier), body: Array.isArray(body) ? block(body) : body, expression: !Array.isArray(body), async: false });

/** Tells bundlers that a call can go when its result is unused. */
export const pure = (node: t.CallExpression): t.CallExpression => t.addComment(node, 'leading', '#__PURE__');

/** Statements from the compiler's own text, with no positions. */
export const statementsFrom = (source: string): t.Statement[] =>
  t.removePropertiesDeep(parse(source, { sourceType: 'module', errorRecovery: true }).program).body;

export type Template = (replace: (name: string) => Expression) => Expression;

/** A function that makes copies of one of the compiler's own expressions, with each name replaced. */
export function templateOf(node: t.Node): Template {
  const parts = (...children: t.Node[]): Template[] => children.map(templateOf);
  switch (node.type) {
    case 'Identifier': return (replace) => replace(node.name);
    case 'NumericLiteral': case 'StringLiteral': case 'BooleanLiteral': return () => literal(node.value);
    case 'MemberExpression': case 'OptionalMemberExpression': {
      const [owner, key] = parts(node.object, node.property);
      return (replace) => member(owner(replace), node.computed ? key(replace) : (node.property as t.Identifier).name, !!node.optional);
    }
    case 'UnaryExpression': {
      const argument = templateOf(node.argument);
      return (replace) => unary(node.operator, argument(replace));
    }
    case 'ConditionalExpression': {
      const [test, consequent, alternate] = parts(node.test, node.consequent, node.alternate);
      return (replace) => conditional(test(replace), consequent(replace), alternate(replace));
    }
    case 'CallExpression': {
      const [callee, ...args] = parts(node.callee, ...node.arguments);
      return (replace) => ({ type: 'CallExpression', callee: callee(replace), arguments: args.map((arg) => arg(replace)) });
    }
    case 'BinaryExpression': case 'LogicalExpression': case 'AssignmentExpression': {
      const { type, operator } = node, [left, right] = parts(node.left, node.right);
      return (replace) => ({ type, operator, left: left(replace), right: right(replace) }) as Expression;
    }
  }
  if (node.type === 'TemplateElement') return () => t.templateElement(node.value) as unknown as Expression;
  const bare = t.removePropertiesDeep(t.cloneNode(node)), keys = t.VISITOR_KEYS[node.type].filter((key) => node[key as keyof t.Node]);
  const children = keys.map((key) => node[key as keyof t.Node] as unknown as t.Node | t.Node[]).map((child) => (Array.isArray(child) ? parts(...child) : templateOf(child)));
  const fields = Object.fromEntries(Object.entries(bare).filter(([, value]) => value !== undefined && value !== null));
  return (replace) => {
    const copy = { ...fields };
    children.forEach((child, i) => { copy[keys[i]] = Array.isArray(child) ? child.map((item) => item(replace)) : child(replace); });
    return copy as Expression;
  };
}
