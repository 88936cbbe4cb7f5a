// Classes, and constructor functions with methods on their prototypes.
import * as t from '@babel/types';
import { keyOf } from '../syntax/scan.ts';
import { definedMember, type Definition, definitionOf, entityOf, originalOf, patchesTo, settledMember } from './definitions.ts';
import { type Entity, globalPath, member } from './entities.ts';

/** What a class's instances inherit under one key. With no function in it, that is data, or code out of view. */
export interface Inherited {
  prototype: Entity;
  method?: Entity;
  get?: Entity;
  set?: Entity;
}

export function isClass(entity: Entity): boolean {
  const node = definitionOf(entity)?.node;
  return t.isClass(node) || ((t.isFunctionDeclaration(node) || t.isFunctionExpression(node)) && /^[A-Z]/.test(originalOf(entity).name));
}

/** The class and those it extends, nearest first. The last is undefined or has no definition if the chain leaves our view. */
export function lineageOf(alias: Entity): (Entity | undefined)[] {
  const type = originalOf(alias), definition = definitionOf(type);
  if (!definition) return [type];
  if (!t.isClass(definition.node)) return patchesTo(type, 'prototype').length ? [type, undefined] : [type];
  if (!definition.node.superClass) return [type];
  const parent = entityOf(definition.node.superClass, definition.scope);
  return [type, ...(parent && parent !== type ? lineageOf(parent) : [undefined])];
}

export const isInView = (type: Entity): boolean => lineageOf(type).every((ancestor) => ancestor && definitionOf(ancestor));

export const isErrorClass = (type: Entity): boolean => lineageOf(type).some((ancestor) => ancestor && /^\w*Error$/.test(globalPath(ancestor) ?? ''));

export const hasPrivateMembers = (node: t.Node | undefined): boolean =>
  t.isClass(node) && node.body.body.some((item) => 'key' in item && item.key.type === 'PrivateName');

/** A class's own method or accessors of that name, which may be private. */
export function ownMember(type: Entity, key: string, isStatic: boolean): Inherited | undefined {
  const { node, scope } = definitionOf(type)!, prototype = isStatic ? type : member(type, 'prototype'), found: Inherited = { prototype };
  let method: Definition | undefined;
  for (const item of t.isClass(node) ? node.body.body : []) {
    if (!('key' in item) || keyOf(item) !== key || !!item.static !== isStatic) continue;
    if (item.type === 'ClassAccessorProperty' || ('decorators' in item && item.decorators?.length)) return found;
    if (!t.isMethod(item)) continue;
    const definition = { node: item, scope, home: { type, isStatic } };
    if (item.kind === 'get' || item.kind === 'set') found[item.kind] = definedMember(prototype, `#${item.kind} ${key}`, definition);
    else if (item.kind === 'method') method = definition;
  }
  if (found.get || found.set) return found;
  const settled = settledMember(prototype, key, method);
  return settled ? { prototype, method: settled } : method || patchesTo(prototype, key).length ? found : undefined;
}

const inheritedByType = new WeakMap<Entity, Map<string, Inherited | undefined>>();

export function inherited(type: Entity, key: string): Inherited | undefined {
  const known = inheritedByType.get(type) ?? inheritedByType.set(type, new Map()).get(type)!;
  if (!known.has(key)) {
    const owners = lineageOf(type).filter((ancestor) => ancestor && definitionOf(ancestor)) as Entity[];
    known.set(key, owners.reduce<Inherited | undefined>((found, owner) => found ?? ownMember(owner, key, false), undefined));
  }
  return known.get(key);
}

/** The class of a constant such as `const scratch = new Vector3()`. */
export function classOf(entity: Entity): Entity | undefined {
  const definition = definitionOf(entity), type = definition?.node.type === 'NewExpression' ? entityOf(definition.node.callee, definition.scope) : undefined;
  return type && isClass(type) ? type : undefined;
}
