// Places that can be read and assigned: variables, properties, private members and those of `super`.
import * as t from '@babel/types';
import { constant, UNDEFINED } from '../ir/build.ts';
import type { Atom } from '../ir/types.ts';
import { type Inherited, inherited, lineageOf, ownMember } from '../modules/classes.ts';
import { definitionOf } from '../modules/definitions.ts';
import type { Entity } from '../modules/entities.ts';
import { reachOf } from '../modules/reach.ts';
import { keyOf, unwrap } from '../syntax/scan.ts';
import { adapt } from './arguments.ts';
import type { Context } from './context.ts';
import { expression } from './expressions.ts';
import { assign, read } from './variables.ts';

export type Member = t.MemberExpression | t.OptionalMemberExpression;

export interface Place {
  get(): Atom;
  set(value: Atom): void;
  /** The receiver of a call of it. */
  object: Atom;
  /** A method that the source alone determines. */
  method?: Entity;
}

export const invokeEntity = (cx: Context, entity: Entity, receiver: Atom, args: Atom[], spread = false): Atom =>
  cx.invoke(cx.library.codeOf(entity) ?? cx.unsupported(entity.name), (fn) => adapt(cx.b, cx.library, fn, [UNDEFINED, receiver, ...args], spread));

function settledPlace(cx: Context, found: Inherited | undefined, object: Atom, what: string): Place {
  return {
    object,
    method: found?.method,
    get: () => invokeEntity(cx, found?.get ?? cx.unsupported(what), object, []),
    set: (value) => void invokeEntity(cx, found?.set ?? cx.unsupported(what), object, [value]),
  };
}

/** A private field of the class that this code belongs to. */
export function privateField(cx: Context, object: Atom, key: string): Place {
  const { type } = cx.code.home!, name = constant(`#${type.name}${key}`);
  if (!cx.code.scope.module.exposed || !reachOf(type)) cx.closed(key);
  return { object, get: () => cx.b.load(object, name, { via: type }), set: (value) => cx.b.store(object, name, value, { via: type }) };
}

function privatePlace(cx: Context, object: Atom, key: string): Place {
  const type = cx.code.home?.type, node = type && definitionOf(type)?.node;
  const item = t.isClass(node) ? node.body.body.find((candidate) => 'key' in candidate && keyOf(candidate) === key) : undefined;
  if (item?.type === 'ClassPrivateProperty') return privateField(cx, object, key);
  return settledPlace(cx, item?.type === 'ClassPrivateMethod' ? ownMember(type!, key, item.static) : undefined, object, `this use of ${key}`);
}

function superPlace(cx: Context, key: string | undefined): Place {
  const { home } = cx.code, parent = home && lineageOf(home.type)[1];
  const found = parent && definitionOf(parent) && key !== undefined ? (home.isStatic ? ownMember(parent, key, true) : inherited(parent, key)) : undefined;
  return settledPlace(cx, found, read(cx, 'this'), 'this use of super');
}

export const keyAtom = (cx: Context, node: Member | t.ObjectMember | t.ClassProperty): Atom =>
  node.computed ? expression(cx, 'key' in node ? node.key : node.property) : constant(keyOf(node)!);

export function propertyPlace(cx: Context, object: Atom, key: Atom): Place {
  const { b } = cx, trusted = cx.library.isPrelude(cx.code), check = (): void => (trusted ? undefined : cx.checkObject(object, key));
  return {
    object,
    get: () => (check(), b.load(object, key)),
    set: (value) => (check(), b.store(object, key, value)),
  };
}

/** `lowerObject` lets an optional chain leave early. */
export function memberPlace(cx: Context, node: Member, lowerObject: () => Atom = () => expression(cx, node.object)): Place {
  if (node.object.type === 'Super') return superPlace(cx, keyOf(node));
  const object = lowerObject();
  return node.property.type === 'PrivateName' ? privatePlace(cx, object, keyOf(node)!) : propertyPlace(cx, object, keyAtom(cx, node));
}

export function placeOf(cx: Context, wrapped: t.Node): Place {
  const node = unwrap(wrapped);
  if (node.type === 'MemberExpression') return memberPlace(cx, node);
  if (node.type !== 'Identifier') return cx.unsupported('this assignment');
  return { object: UNDEFINED, get: () => read(cx, node.name), set: (value) => assign(cx, node.name, value) };
}
