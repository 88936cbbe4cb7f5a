import type * as t from '@babel/types';
import { constant, UNDEFINED } from '../ir/build.ts';
import type { Atom } from '../ir/types.ts';
import { freeNames, keyOf } from '../syntax/scan.ts';
import type { Context } from './context.ts';
import { expression } from './expressions.ts';
import { keyAtom } from './members.ts';
import { asWritten, closure } from './variables.ts';

/** The items up to the first that fails `test`, and the others. */
function split<Item>(items: Item[], test: (item: Item, index: number) => boolean): [Item[], Item[]] {
  const end = items.findIndex((item, i) => !test(item, i));
  return end < 0 ? [items, []] : [items.slice(0, end), items.slice(end)];
}

export function arrayLiteral(cx: Context, elements: (t.Node | null)[]): Atom {
  const { b } = cx, [first, others] = split(elements, (element) => !!element && element.type !== 'SpreadElement');
  const array = b.array(first.map((element) => expression(cx, element!)));
  for (const element of others) {
    if (element?.type === 'SpreadElement') {
      const source = expression(cx, element.argument);
      cx.checkObject(source, UNDEFINED);
      cx.prelude('spread.append', array, source);
    } else if (element) b.store(array, b.native('count', array), expression(cx, element));
    else b.store(array, constant('length'), b.prim('+', b.native('count', array), constant(1)), { plain: true });
  }
  return array;
}

const valueOf = (cx: Context, property: t.ObjectMember): Atom =>
  property.type === 'ObjectMethod' ? closure(cx, property, keyOf(property) ?? '') : expression(cx, property.value);

/** JavaScript itself calls these, where compiled code sees no call. */
const isConversion = (key: string | undefined, property: t.Node): boolean => /^(valueOf|toString|toJSON)$/.test(key ?? '') && [...freeNames(property).values()].some(Boolean);

export function objectLiteral(cx: Context, node: t.ObjectExpression): Atom {
  const { b } = cx, { properties } = node, keys = properties.map((property) => (property.type === 'SpreadElement' ? undefined : keyOf(property)));
  if (properties.some((property) => property.type === 'ObjectMethod' && property.kind !== 'method')) return asWritten(cx, node, 'an object literal with a getter or setter');
  if (keys.includes('__proto__') || properties.some((property) => property.type === 'ObjectMethod' && freeNames(property.body).has('super'))) {
    return asWritten(cx, node, 'an object literal with a prototype');
  }
  if (properties.some((property, i) => isConversion(keys[i], property))) return asWritten(cx, node, 'an object whose conversion assigns to a variable');
  const [first, others] = split(properties, (_, i) => keys[i] !== undefined && keys.indexOf(keys[i]) === i);
  const object = b.object(keys.slice(0, first.length) as string[], first.map((property) => valueOf(cx, property as t.ObjectMember)));
  for (const property of others) {
    if (property.type === 'SpreadElement') cx.prelude('spread.copyFields', object, expression(cx, property.argument));
    else b.store(object, keyAtom(cx, property), valueOf(cx, property), { plain: true });
  }
  return object;
}

export function templateLiteral(cx: Context, { quasis, expressions }: t.TemplateLiteral): Atom {
  const { b } = cx, texts = quasis.map(({ value }) => constant(value.cooked ?? ''));
  return expressions.reduce<Atom>((text, node, i) => b.prim('+', b.prim('+', text, b.native('text', expression(cx, node))), texts[i + 1]), texts[0]);
}
