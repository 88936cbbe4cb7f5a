import type * as t from '@babel/types';
import { constant, NULL, TRUE, UNDEFINED, UNSET } from '../ir/build.ts';
import type { Atom } from '../ir/types.ts';
import { unwrap } from '../syntax/scan.ts';
import { call, optionalChain } from './calls.ts';
import type { Context } from './context.ts';
import { arrayLiteral, objectLiteral, templateLiteral } from './literals.ts';
import { keyAtom, memberPlace, placeOf } from './members.ts';
import { bind } from './patterns.ts';
import { asWritten, closure, read } from './variables.ts';

/** `left && right()`, and the like. */
function shortCircuit({ b }: Context, operator: string, left: Atom, right: () => Atom): Atom {
  const result = b.cell(left), goOn = (): void => b.write(result, right()), stop = (): void => {};
  if (operator === '||') b.if(left, stop, goOn);
  else b.if(operator === '&&' ? left : b.prim('==', left, NULL), goOn);
  return b.read(result);
}

function assignment(cx: Context, { operator, left, right }: t.AssignmentExpression): Atom {
  if (left.type === 'ArrayPattern' || left.type === 'ObjectPattern') {
    const value = expression(cx, right);
    bind(cx, left, () => value, 'assign');
    return value;
  }
  const place = placeOf(cx, left), inner = operator.slice(0, -1), set = (value: Atom): Atom => (place.set(value), value);
  if (inner === '&&' || inner === '||' || inner === '??') return shortCircuit(cx, inner, place.get(), () => set(expression(cx, right)));
  return set(inner ? cx.b.prim(inner, place.get(), expression(cx, right)) : expression(cx, right));
}

function update(cx: Context, { operator, prefix, argument }: t.UpdateExpression): Atom {
  const place = placeOf(cx, argument), old = place.get(), step = operator === '++' ? 1 : -1, next = cx.b.prim('step', old, constant(step));
  place.set(next);
  return prefix ? next : cx.b.prim('step', old, constant(0));
}

function unary(cx: Context, { operator, argument }: t.UnaryExpression): Atom {
  const { b } = cx, target = unwrap(argument);
  if (operator === 'delete') {
    if (target.type !== 'MemberExpression' || target.object.type === 'Super') return cx.unsupported('this use of delete');
    b.store(expression(cx, target.object), keyAtom(cx, target), UNDEFINED, { via: 'delete' });
    return TRUE;
  }
  const value = operator === 'typeof' && target.type === 'Identifier' ? read(cx, target.name, true) : expression(cx, argument);
  return operator === 'void' ? UNDEFINED : b.prim(operator === '-' ? 'negate' : operator === '+' ? 'plus' : operator, value);
}

function binary(cx: Context, { operator, left, right }: t.BinaryExpression): Atom {
  if (left.type === 'PrivateName') return cx.unsupported('a test for a private member');
  const args = [expression(cx, left), expression(cx, right)];
  return operator === 'in' ? cx.b.native('in', ...args) : cx.b.prim(operator, ...args);
}

function lower(cx: Context, node: t.Node): Atom {
  const { b } = cx;
  switch (node.type) {
    case 'NumericLiteral': case 'StringLiteral': case 'BooleanLiteral': return constant(node.value);
    case 'BigIntLiteral': return constant(BigInt(node.value));
    case 'NullLiteral': return NULL;
    case 'TemplateLiteral': return templateLiteral(cx, node);
    case 'ArrayExpression': return arrayLiteral(cx, node.elements);
    case 'ObjectExpression': return objectLiteral(cx, node);
    case 'Identifier': return read(cx, node.name);
    case 'ThisExpression': return read(cx, 'this');
    case 'MemberExpression': return memberPlace(cx, node).get();
    case 'OptionalMemberExpression': case 'OptionalCallExpression': return optionalChain(cx, node);
    case 'CallExpression': return node.callee.type === 'Import' ? asWritten(cx, node, 'import()') : call(cx, node);
    case 'NewExpression': return call(cx, node);
    case 'ArrowFunctionExpression': return closure(cx, node, '');
    case 'FunctionExpression': return closure(cx, node, node.id?.name ?? '');
    case 'UnaryExpression': return unary(cx, node);
    case 'BinaryExpression': return binary(cx, node);
    case 'UpdateExpression': return update(cx, node);
    case 'AssignmentExpression': return assignment(cx, node);
    case 'LogicalExpression': return shortCircuit(cx, node.operator, expression(cx, node.left), () => expression(cx, node.right));
    case 'SequenceExpression': return node.expressions.map((item) => expression(cx, item)).at(-1)!;
    case 'ConditionalExpression': {
      const result = b.cell(UNSET);
      b.if(expression(cx, node.test), () => b.write(result, expression(cx, node.consequent)), () => b.write(result, expression(cx, node.alternate)));
      return b.read(result);
    }
    case 'MetaProperty': return node.meta.name === 'new' ? read(cx, 'new.target') : asWritten(cx, node, 'import.meta');
    case 'RegExpLiteral': return asWritten(cx, node, 'a regular expression');
    case 'TaggedTemplateExpression': return asWritten(cx, node, 'a tagged template');
    case 'ClassExpression': return asWritten(cx, node, 'a class that is defined inside the function');
    case 'JSXElement': case 'JSXFragment': return asWritten(cx, node, 'JSX');
    default: return cx.unsupported(node.type);
  }
}

export function expression(cx: Context, wrapped: t.Node): Atom {
  const node = unwrap(wrapped);
  return cx.at(node, () => lower(cx, node));
}
