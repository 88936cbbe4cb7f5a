// How the module being compiled can get at an entity, if it can. Module state is never copied.
import * as t from '@babel/types';
import { needsTypeScript } from '../syntax/copy.ts';
import { forEachNode, freeNames, keyOf, unwrap, visitFree } from '../syntax/scan.ts';
import { type Definition, definitionOf, entityOf, hasPatches, namespaces, originalOf } from './definitions.ts';
import { type Binding, type Entity, global, globalPath } from './entities.ts';
import { exposedName, exposureOf } from './exposure.ts';
import type { Module } from './module.ts';
import { patchesOf } from './patches.ts';

export type Reach =
  | { by: 'name' }
  | { by: 'alias'; entity: Entity }
  /** The module is the importer of `source`, or without a source the file itself. */
  | { by: 'import'; module: Module; source?: string; name: string }
  | { by: 'copy'; definition: Definition };

/** Whether a method leaves a list alone, and hands it to no callback. */
function keepsReceiver(method: string | undefined, callback: t.Node | undefined): boolean {
  const before = /^reduce/.test(method ?? '') ? 3 : method === 'map' || method === 'forEach' ? 2 : 0;
  if (!before) return /^(slice|at|indexOf|includes)$/.test(method ?? '');
  return callback?.type === 'ArrowFunctionExpression' && callback.params.length <= before && callback.params.at(-1)?.type !== 'RestElement';
}

/** Whether every use of a top-level array or object of numbers only reads a number from it. */
function isOnlyRead({ name, scope }: Binding): boolean {
  const parents = new Map<t.Node, t.Node>();
  forEachNode(scope.node, (node, parent) => { parents.set(node, parent); });
  let onlyRead = true;
  visitFree(scope.node, (use) => {
    const wrapped = (inner: t.Node): t.Node => (unwrap(parents.get(inner)!) === parents.get(inner) ? inner : wrapped(parents.get(inner)!));
    if (use.name !== name || (use.parent?.type === 'VariableDeclarator' && use.parent.id === use.node)) return;
    const node = wrapped(use.node), parent = parents.get(node)!, isMember = parent.type === 'MemberExpression' && parent.object === node;
    const element = isMember ? wrapped(parent) : parent, outer = parents.get(element);
    const isChanged = t.isUpdateExpression(outer) || t.isUnaryExpression(outer, { operator: 'delete' }) || t.isPatternLike(outer) && !t.isExpression(outer)
      || t.isObjectPattern(parents.get(outer!)) || (outer && 'left' in outer && outer.left === element && !t.isBinary(outer));
    const isCalled = t.isCallExpression(outer) && outer.callee === element && !keepsReceiver(keyOf(parent), outer.arguments[0]);
    onlyRead &&= isMember ? !isChanged && !isCalled
      : (parent?.type === 'ForOfStatement' && parent.right === node) || parent.type === 'SpreadElement' || (parent.type === 'VariableDeclarator' && parent.id.type !== 'Identifier');
  }, true);
  return onlyRead;
}

/** Whether evaluating `wrapped` again gives the same number or text. */
function isConstant(wrapped: t.Node | null, definition: Definition): boolean {
  const node = wrapped && unwrap(wrapped), all = (nodes: t.Node[]): boolean => nodes.every((item) => isConstant(item, definition));
  if (!node || /^(Numeric|String|Boolean|Null|BigInt)Literal$/.test(node.type)) return true;
  if (node.type === 'BinaryExpression') return all([node.left, node.right]);
  if (node.type === 'UnaryExpression') return all([node.argument]);
  const entity = entityOf(node.type === 'CallExpression' ? node.callee : node, definition.scope), path = (entity && globalPath(entity)) ?? '';
  if (node.type === 'CallExpression') return /^Math\.(?!random)/.test(path) && all(node.arguments);
  const named = entity && definitionOf(entity);
  return /^(Math\.|Number\.|Infinity$|NaN$)/.test(path) || (!!named && named.node !== node && isConstant(named.node, named));
}

function isCopyable(binding: Binding, definition: Definition): boolean {
  const { node } = definition;
  if (t.isFunction(node)) return !hasPatches(patchesOf(binding.scope.module.syntax.program).assigned, binding.name) && !needsTypeScript(node) && !obstacleIn(definition);
  const frozen = node.type === 'CallExpression' && entityOf(node.callee, definition.scope) === global('Object.freeze') ? unwrap(node.arguments[0]) : undefined;
  const list = frozen ?? (node.type === 'NewExpression' && /^Float\d+Array$/.test((node.callee as t.Identifier).name) && node.arguments.length === 1 ? node.arguments[0] : node);
  const items = list.type === 'ArrayExpression' ? list.elements
    : list.type === 'ObjectExpression' ? list.properties.map((item) => (item.type === 'ObjectProperty' && !item.computed ? item.value : item)) : undefined;
  return (items ? items.every((item) => isConstant(item, definition)) && !binding.scope.module.exportName(binding) && (!!frozen || isOnlyRead(binding)) : isConstant(node, definition))
    && !obstacleIn(definition);
}

function reachBinding(binding: Binding): Reach | undefined {
  const { module } = binding.scope, name = module.exportName(binding);
  if (name && (module.exposed || !module.isPackage)) return { by: 'import', module, name };
  if (module.exposed && exposureOf(module.syntax).bindings.has(binding.name)) return { by: 'import', module, name: exposedName(binding.name) };
  if (originalOf(binding) !== binding) return reachOf(originalOf(binding)) && { by: 'alias', entity: originalOf(binding) };
  const definition = definitionOf(binding);
  if (!definition) return undefined;
  // Recursive functions are copied together or not at all.
  reaches.set(binding, { by: 'copy', definition });
  const assumed = assumptions.get(module.graph) ?? assumptions.set(module.graph, []).get(module.graph)!;
  assumed.push(binding);
  const start = assumed.length - 1, copyable = isCopyable(binding, definition);
  if (!copyable || start === 0) for (const other of assumed.splice(start)) if (!copyable) reaches.delete(other);
  return copyable ? { by: 'copy', definition } : undefined;
}

const reaches = new WeakMap<Entity, Reach | undefined>();
const assumptions = new WeakMap<object, Binding[]>();

function find(entity: Entity): Reach | undefined {
  if (entity.kind === 'global' || entity.kind === 'runtime') return { by: 'name' };
  if (entity.kind === 'member' || entity.kind === 'box') return !entity.name.startsWith('#') && reachOf(entity.of) ? { by: 'name' } : undefined;
  if (entity.kind === 'import') return { by: 'import', module: entity.importer, source: entity.source, name: entity.name };
  const module = entity.kind === 'namespace' ? entity.module : entity.scope.module, { current, routes } = module.graph;
  if (entity.kind === 'binding' && module === current && entity.name !== 'default') return entity.name ? { by: 'name' } : undefined;
  const route = routes.get(entity), namespace = namespaces.get(entity);
  if (route && (module.isPackage || route.importer === current)) return { by: 'import', module: route.importer, source: route.source, name: route.name };
  if (namespace && module.isPackage && reachOf(namespace)) return { by: 'alias', entity: namespace };
  if (entity.kind === 'namespace') return module.exposed || !module.isPackage ? { by: 'import', module, name: '*' } : undefined;
  return reachBinding(entity);
}

export function reachOf(entity: Entity): Reach | undefined {
  if (reaches.has(entity)) return reaches.get(entity);
  const reach = find(entity);
  reaches.set(entity, reach);
  return reach;
}

/** Whether compiled code can assign to a variable. */
export function canAssign({ scope: { module }, name }: Binding): boolean {
  return module === module.graph.current || (module.exposed && exposureOf(module.syntax).setters.has(name));
}

/** A name that keeps a copy of this code from running in the module being compiled. */
export function obstacleIn({ node, scope }: Definition, captured: (name: string) => boolean = () => false, hidden: (name: string) => boolean = () => false): string | undefined {
  const isForeign = scope.module !== scope.module.graph.current;
  for (const [name, assigned] of freeNames(node)) {
    if (captured(name)) continue;
    if (name === 'super' || name === 'new.target' || name.startsWith('#') || (isForeign && (name === 'import' || name === '<jsx>'))) return name;
    if (name === '$host' && scope.module.graph.isPrelude(scope.module)) return name;
    const entity = scope.lookup(name);
    if (!reachOf(entity) || (assigned && (isForeign || hidden(name)))) return name;
  }
  return undefined;
}
