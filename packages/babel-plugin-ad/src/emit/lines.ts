// Writes out the simple statements of generated code in advance, each as one node that holds its line. Babel's generator
// does a source map's work for every token, and a build must keep every node until then: together, a third of its time.
// Such nodes are only good for printing, so they are made only when nothing else will look at the tree.
import type * as t from '@babel/types';

/** Stands for whatever is left to Babel. No line holds one. */
const OTHER = '\n';

/** How tightly each kind of expression binds. Binary operators are between the conditional and the unary ones. */
const ASSIGNMENT = 0, CONDITIONAL = 1, UNARY = 20, POSTFIX = 21;

const BINARY = new Map(['??', '||', '&&', '|', '^', '&', '== != === !==', '< > <= >= in instanceof', '<< >> >>>', '+ -', '* / %', '**']
  .flatMap((operators, i) => operators.split(' ').map((operator) => [operator, CONDITIONAL + 1 + i])));

const COALESCING = BINARY.get('??')!, BITWISE_OR = BINARY.get('|')!;

/** Text that needs no escapes. */
const PLAIN = /^[ !#-[\]-~]*$/;

const grouped = (text: string, own: number, least: number): string => (own < least ? `(${text})` : text);

function listOf(items: (t.Node | null)[]): string {
  let text = '';
  for (let i = 0; i < items.length; i++) text += (i ? ', ' : '') + (items[i] ? textOf(items[i]!, ASSIGNMENT) : OTHER);
  return text;
}

function binaryText({ operator, left, right }: t.BinaryExpression | t.LogicalExpression, least: number): string {
  const own = BINARY.get(operator);
  if (own === undefined) return OTHER;
  // `**` takes no unary operator on its left, and `??` does not mix with `||` and `&&`.
  const first = operator === '**' ? POSTFIX : own === COALESCING ? BITWISE_OR : own;
  const second = operator === '**' || operator === '||' || operator === '&&' ? own : own === COALESCING ? BITWISE_OR : own + 1;
  return grouped(`${textOf(left, first)} ${operator} ${textOf(right, second)}`, own, least);
}

function unaryText({ operator, argument }: t.UnaryExpression, least: number): string {
  const isSpaced = operator.length > 1 || (operator !== '!' && argument.type === 'UnaryExpression' && argument.operator === operator);
  return argument.type === 'UpdateExpression' ? OTHER : grouped(`${operator}${isSpaced ? ' ' : ''}${textOf(argument, UNARY)}`, UNARY, least);
}

/** In parentheses, unless it binds at least as tightly as `least`. */
function textOf(node: t.Node, least: number): string {
  switch (node.type) {
    case 'Identifier': return node.name;
    case 'NumericLiteral': case 'BooleanLiteral': return `${node.value}`;
    case 'NullLiteral': return 'null';
    case 'StringLiteral': return PLAIN.test(node.value) ? `"${node.value}"` : OTHER;
    case 'BinaryExpression': case 'LogicalExpression': return binaryText(node, least);
    case 'UnaryExpression': return unaryText(node, least);
    case 'MemberExpression':
      if (node.object.type === 'NumericLiteral') return OTHER;
      return textOf(node.object, POSTFIX) + (node.computed ? `[${textOf(node.property, ASSIGNMENT)}]` : `.${textOf(node.property, POSTFIX)}`);
    case 'CallExpression': return `${textOf(node.callee, POSTFIX)}(${listOf(node.arguments)})`;
    case 'NewExpression': return node.callee.type === 'Identifier' ? `new ${node.callee.name}(${listOf(node.arguments)})` : OTHER;
    case 'ArrayExpression': case 'ArrayPattern': return `[${listOf(node.elements)}]`;
    case 'ConditionalExpression':
      return grouped(`${textOf(node.test, CONDITIONAL + 1)} ? ${textOf(node.consequent, ASSIGNMENT)} : ${textOf(node.alternate, ASSIGNMENT)}`, CONDITIONAL, least);
    case 'AssignmentExpression': return grouped(`${textOf(node.left, POSTFIX)} ${node.operator} ${textOf(node.right, ASSIGNMENT)}`, ASSIGNMENT, least);
    default: return OTHER;
  }
}

function lineOf(node: t.Statement): string {
  switch (node.type) {
    case 'ExpressionStatement': return `${textOf(node.expression, ASSIGNMENT)};`;
    case 'IfStatement': return node.alternate || node.consequent.type !== 'ExpressionStatement' ? OTHER : `if (${textOf(node.test, ASSIGNMENT)}) ${lineOf(node.consequent)}`;
    default: return OTHER;
  }
}

/** JSX text is the node that Babel prints exactly as it is. */
const printed = <Node extends t.Node>(node: Node, text: string): Node => (text.includes(OTHER) ? node : { type: 'JSXText', value: text, loc: undefined } as Node);

function declarationLines(node: t.VariableDeclaration): t.Statement[] {
  const { kind, declarations } = node, lines = declarations.map(({ id, init }, i) =>
    printed(node, `${i ? ' ' : kind} ${textOf(id, POSTFIX)} = ${init ? textOf(init, ASSIGNMENT) : OTHER}${i + 1 < declarations.length ? ',' : ';'}`));
  return lines.includes(node) ? [node] : lines;
}

/** Statements that print as `node` does. Those in its blocks are left as they are. */
export function asLines(node: t.Statement): t.Statement[] {
  if (node.type === 'VariableDeclaration') return declarationLines(node);
  const line = printed(node, lineOf(node));
  if (line.type === 'IfStatement' || line.type === 'WhileStatement') line.test = printed(line.test, textOf(line.test, ASSIGNMENT));
  return [line];
}
