import type * as t from '@babel/types';
import { constant, TRUE, UNDEFINED } from '../ir/build.ts';
import type { Atom } from '../ir/types.ts';
import type { Context } from './context.ts';
import { expression } from './expressions.ts';
import { keyAtom, placeOf, propertyPlace } from './members.ts';
import { initialise } from './variables.ts';

type Mode = 'declare' | 'assign';

function bindArray(cx: Context, { elements }: t.ArrayPattern, source: Atom, mode: Mode): void {
  const { b } = cx, hasRest = elements.at(-1)?.type === 'RestElement';
  cx.checkObject(source, UNDEFINED);
  const list = b.native('listOf', source, constant(hasRest ? Infinity : elements.length), TRUE);
  elements.forEach((element, i) => {
    if (element?.type === 'RestElement') bind(cx, element.argument, () => cx.prelude('spread.rest', list, constant(i)), mode);
    else if (element) bind(cx, element, () => b.load(list, constant(i)), mode);
  });
}

function bindObject(cx: Context, { properties }: t.ObjectPattern, source: Atom, mode: Mode): void {
  const keys: Atom[] = [];
  for (const property of properties) {
    if (property.type === 'RestElement') bind(cx, property.argument, () => cx.prelude('spread.otherFields', source, cx.b.array(keys)), mode);
    else {
      const key = keyAtom(cx, property);
      keys.push(key);
      bind(cx, property.value, propertyPlace(cx, source, key).get, mode);
    }
  }
}

/** The value comes as a function, since a target such as `a[i++]` is evaluated first. */
export function bind(cx: Context, pattern: t.Node, value: () => Atom, mode: Mode): void {
  const { b } = cx;
  switch (pattern.type) {
    case 'ArrayPattern': return bindArray(cx, pattern, value(), mode);
    case 'ObjectPattern': return bindObject(cx, pattern, value(), mode);
    case 'TSParameterProperty': return bind(cx, pattern.parameter, value, mode);
    case 'AssignmentPattern': return bind(cx, pattern.left, () => {
      const given = value(), result = b.cell(given);
      b.if(b.prim('===', given, UNDEFINED), () => b.write(result, expression(cx, pattern.right)));
      return b.read(result);
    }, mode);
    default: return pattern.type === 'Identifier' && mode === 'declare' ? initialise(cx, pattern.name, value()) : placeOf(cx, pattern).set(value());
  }
}
