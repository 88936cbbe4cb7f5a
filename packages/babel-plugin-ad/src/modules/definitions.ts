// What is known of an entity's value from the source that defines it.
import * as t from '@babel/types';
import { keyOf, unwrap } from '../syntax/scan.ts';
import { type Binding, type Entity, global, globalPath, member, runtimeExport } from './entities.ts';
import { patchesOf } from './patches.ts';
import { OPERATORS } from './runtime.ts';
import type { Scope } from './scope.ts';

/** The class that a method belongs to. */
export interface Home {
  type: Entity;
  isStatic: boolean;
}

export interface Definition {
  node: t.Node;
  scope: Scope;
  home?: Home;
}

/** Globals whose properties are taken to be the standard ones. */
const STANDARD = /^(Math|Number|Object|Array|ArrayBuffer|JSON|Reflect|Symbol|String|Date|Function|RegExp|console|performance|Map|Set|\w+\d+(Clamped)?Array)(\.prototype)?$/;

const memberDefinitions = new WeakMap<Entity, Definition>();

/** The entity for `owner[name]`, whose value is `definition`. */
export function definedMember(owner: Entity, name: string, definition: Definition): Entity {
  const entity = member(owner, name);
  memberDefinitions.set(entity, definition);
  return entity;
}

/** A compiled library has `attach(f, companions)` where its source had `f`. */
function withoutCompanions(node: t.Node, { module }: Scope): t.Node {
  const link = node.type === 'CallExpression' && node.callee.type === 'Identifier' ? module.syntax.imports.get(node.callee.name) : undefined;
  return link?.name === 'attach' && /^autodiff-\w+\/internal$/.test(link.source) ? (node as t.CallExpression).arguments[0] : node;
}

function ownDefinition(entity: Entity): Definition | undefined {
  if (entity.kind !== 'binding' || !entity.name) return memberDefinitions.get(entity);
  const { node, scope, mutable } = entity;
  if (!node || mutable) return undefined;
  if (node.type === 'ExportDefaultDeclaration') return { node: unwrap(node.declaration), scope };
  if (node.type !== 'VariableDeclarator') return t.isFunction(node) || t.isClass(node) ? { node, scope } : undefined;
  // A nested `var` may not have run, and its initialiser's names belong to a scope further in.
  const isDirect = scope.node.type === 'Program' ? scope.node.body.some((item) => item.start! <= node.start! && node.end! <= item.end! && /Declaration$/.test(item.type)) : !t.isFunction(scope.node);
  if (!node.init || !isDirect) return undefined;
  if (node.id.type === 'Identifier') return { node: withoutCompanions(unwrap(node.init), scope), scope };
  const property = node.id.type === 'ObjectPattern' && node.id.properties.find((item) => item.type === 'ObjectProperty' && t.isIdentifier(item.value, { name: entity.name }));
  const key = property && keyOf(property);
  return key ? { node: t.memberExpression(node.init, t.stringLiteral(key), true), scope } : undefined;
}

const originals = new WeakMap<Entity, Entity>();

/** The entity that this one is another name for, as in `const { sin } = Math`. */
export function originalOf(entity: Entity): Entity {
  let original = originals.get(entity);
  if (!original) {
    originals.set(entity, entity);
    const definition = ownDefinition(entity);
    original = (definition && entityOf(definition.node, definition.scope)) || entity;
    originals.set(entity, original);
  }
  return original;
}

export const definitionOf = (entity: Entity): Definition | undefined => ownDefinition(originalOf(entity));

/** The entity that an expression always gives. */
export function entityOf(wrapped: t.Node, scope: Scope): Entity | undefined {
  const node = unwrap(wrapped);
  if (node.type === 'Identifier') {
    const entity = scope.lookup(node.name);
    return entity.kind === 'binding' && entity.mutable ? undefined : originalOf(entity);
  }
  const key = node.type === 'MemberExpression' && keyOf(node), owner = key && entityOf(node.object, scope);
  const found = owner ? memberOf(owner, key) : undefined;
  return found?.kind === 'binding' && found.mutable ? undefined : found && originalOf(found);
}

/** Whether this is a call of `withRule`, or of an operator whose result differentiated code may call. */
export function makesFunction(definition: Definition | undefined): boolean {
  const maker = definition?.node.type === 'CallExpression' ? entityOf(definition.node.callee, definition.scope) : undefined;
  return maker?.kind === 'runtime' && (maker.name === 'withRule' || (!!OPERATORS.get(maker.name)?.nests && !OPERATORS.get(maker.name)!.solves));
}

const rootOf = (entity: Entity): [Entity, string] => {
  if (entity.kind !== 'member') return [entity, ''];
  const [root, path] = rootOf(entity.of);
  return [root, `${path}.${entity.name}`];
};

/** Everything that the project's modules and the owner's own assign to `owner[key]`, and where. */
export function patchesTo(owner: Entity, key: string): (Definition & { atTop: boolean })[] {
  const [root, path] = rootOf(owner);
  if (root.kind !== 'binding') return [];
  const home = root.scope.module, modules = new Set([home, home.graph.current]);
  return [...modules].flatMap(({ syntax, scope }) => {
    const { assigned, atTop } = patchesOf(syntax.program);
    const names = scope.module === home ? [root.name] : [...syntax.imports]
      .filter(([local, link]) => (link.name === root.name || link.name === 'default') && hasPatches(assigned, local) && scope.lookup(local) === root)
      .map(([local]) => local);
    return names.flatMap((name) => [key, '*'].flatMap((last) => (assigned.get(`${name}${path}.${last}`) ?? []).map((node) => ({ node: unwrap(node), scope, atTop: last === key && atTop.has(node) }))));
  });
}

export const hasPatches = (assigned: Map<string, unknown>, local: string): boolean => [...assigned.keys()].some((path) => path.startsWith(`${local}.`));

/** Whether the project hands a table, or one around it, to code that could replace an entry by a key that no text shows. */
function isHandedOn(table: Entity): boolean {
  if (table.kind === 'member' && isHandedOn(table.of)) return true;
  const [root, path] = rootOf(table);
  if (root.kind !== 'binding') return true;
  return [...new Set([root.scope.module, ...root.scope.module.graph.modules.values()])].some((module) => {
    if (!module || (module.isPackage && module !== root.scope.module)) return false;
    const imported = [...module.syntax.imports].filter(([, link]) => link.name === root.name || link.name === 'default').map(([local]) => local);
    return [root.name, ...imported].some((name) => patchesOf(module.syntax.program).passed.has(name + path));
  });
}

/** `owner[key]`, if `written` or one top-level assignment defines it for good as a function or a table. */
export function settledMember(owner: Entity, key: string, written: Definition | undefined): Entity | undefined {
  const patches = patchesTo(owner, key), [only, second] = written ? [written, ...patches] : patches;
  if (!only || second || (!written && !patches[0].atTop)) return undefined;
  if (t.isFunction(only.node) || t.isClass(only.node)) return definedMember(owner, key, only);
  const alias = entityOf(only.node, only.scope), node = alias ? definitionOf(alias)?.node : only.node;
  if (makesFunction(alias ? definitionOf(alias) : only)) return isHandedOn(owner) ? undefined : definedMember(owner, key, only);
  const isCode = alias && (t.isFunction(node) || t.isClass(node) || /^Math\.[a-z]/.test(globalPath(alias) ?? ''));
  const isTable = (t.isObjectExpression(node) && node.properties.some((item) => item.type === 'ObjectMethod'
    || (item.type === 'ObjectProperty' && (t.isFunction(item.value) || t.isIdentifier(item.value) && t.isFunction(definitionOf(only.scope.lookup(item.value.name))?.node)))));
  return isCode || isTable ? definedMember(owner, key, only) : undefined;
}

/** The entries of the object or array literal that defines `entity`. */
function entriesOf(entity: Entity): Map<string, Definition> {
  const definition = definitionOf(entity), entries = new Map<string, Definition>();
  if (!definition) return entries;
  let { node } = definition;
  const { scope } = definition;
  if (node.type === 'CallExpression' && entityOf(node.callee, scope) === global('Object.freeze') && node.arguments[0]) node = unwrap(node.arguments[0]);
  if (node.type === 'ArrayExpression' && !node.elements.some((item) => item?.type === 'SpreadElement')) node.elements.forEach((item, i) => item && entries.set(`${i}`, { node: unwrap(item), scope }));
  for (const item of node.type === 'ObjectExpression' ? node.properties : []) {
    const key = item.type === 'SpreadElement' ? undefined : keyOf(item);
    if (key === undefined) entries.clear();
    else if (item.type === 'ObjectProperty') entries.set(key, { node: unwrap(item.value), scope });
    else if (item.type === 'ObjectMethod' && item.kind === 'method') entries.set(key, { node: item, scope });
    else entries.delete(key);
  }
  return entries;
}

/** The functions in a table, and in the tables that are written inside it. */
export function functionsIn(entity: Entity): Entity[] {
  if (entity.kind === 'namespace') return entity.module.isPackage ? [] : [...entity.module.syntax.exports.keys()].flatMap((name) => memberOf(entity, name) ?? [])
    .filter((found) => t.isFunction(definitionOf(found)?.node));
  return [...entriesOf(entity)].flatMap(([key, { node }]) => {
    const found = memberOf(entity, key);
    return !found ? [] : t.isObjectExpression(definitionOf(found)?.node) ? (t.isObjectExpression(node) ? functionsIn(found) : []) : found;
  });
}

/** Whether the code in view could change an entry of a table under another name, or reorder a list. */
function mayBeReplaced({ name }: Entity, key: string, { module }: Scope): boolean {
  const modules = module.isPackage ? [module] : [...module.graph.modules.values()].filter((other) => other && !other.isPackage);
  return modules.map((other) => patchesOf(other!.syntax.program)).some(({ fields, members }) =>
    (/^\d/.test(key) ? ['reverse', 'sort', 'shift', 'unshift', 'splice', 'fill', 'copyWithin'].some((method) => members.has(`${name}.${method}`)) : fields.has(key)));
}

/** The entity for `entity[key]`, unless it can change. A module's export may be a mutable binding. */
export function memberOf(alias: Entity, key: string): Entity | undefined {
  const entity = originalOf(alias);
  if (entity.kind === 'runtime') return entity.name === '*' ? runtimeExport(key) : undefined;
  if (entity.kind === 'namespace') return namespaceMember(entity, key);
  if (entity === global('globalThis')) return STANDARD.test(key) ? global(key) : undefined;
  if (STANDARD.test(globalPath(entity) ?? '')) return member(entity, key);
  const definition = definitionOf(entity);
  if (!definition) return undefined;
  const { node, scope } = definition;
  if (!t.isClass(node)) return entriesOf(entity).has(key) && mayBeReplaced(entity, key, scope) ? undefined : settledMember(entity, key, entriesOf(entity).get(key));
  const found = node.body.body.findLast((item) => 'key' in item && item.static && keyOf(item) === key), home = { type: entity, isStatic: true };
  const value = found?.type === 'ClassMethod' && found.kind === 'method' ? found : undefined;
  const parent = !found && node.superClass && !patchesTo(entity, key).length ? entityOf(node.superClass, scope) : undefined;
  return parent ? definitionOf(parent) && memberOf(parent, key) : found && !value ? undefined : settledMember(entity, key, value && { node: value, scope, home });
}

/** The namespace through which a package's binding was reached. */
export const namespaces = new WeakMap<Entity, Entity>();

function namespaceMember(namespace: Entity & { kind: 'namespace' }, key: string): Entity | undefined {
  const found = namespace.module.exported(key);
  if (found && found !== namespace && !namespaces.has(found)) namespaces.set(found, member(namespace, key));
  return found;
}

/** A function expression that has no name of its own, as an entity. */
export function anonymous(definition: Definition): Entity {
  const entity: Binding = { kind: 'binding', name: '', scope: definition.scope, node: definition.node, mutable: false };
  memberDefinitions.set(entity, definition);
  return entity;
}

/** The number, string or boolean that `entity` always is. */
export function constantOf(entity: Entity): { value: number | string | boolean } | undefined {
  const definition = definitionOf(entity), node = definition?.node;
  if (t.isNumericLiteral(node) || t.isStringLiteral(node) || t.isBooleanLiteral(node)) return { value: node.value };
  return t.isUnaryExpression(node, { operator: '-' }) && t.isNumericLiteral(node.argument) ? { value: -node.argument.value } : undefined;
}

/** The function that made the value of a constant, as in `const f = withRule(…)`. */
export function makerOf(entity: Entity): Entity | undefined {
  const definition = definitionOf(entity), node = definition?.node;
  return node?.type === 'CallExpression' || node?.type === 'NewExpression' ? entityOf(node.callee, definition!.scope) : undefined;
}
