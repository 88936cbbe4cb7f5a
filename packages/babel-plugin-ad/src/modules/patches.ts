// What a module does to objects after making them, as far as its text shows.
import * as t from '@babel/types';
import { forEachNode, keyOf, unwrap } from '../syntax/scan.ts';

export interface Patches {
  /** What is assigned to each dotted path, such as `Vec.prototype.add`. A computed key is `*`. */
  assigned: Map<string, t.Node[]>;
  /** The values among those that top-level statements assign. */
  atTop: Set<t.Node>;
  /** Names and paths that are used as values, so may be called from anywhere. */
  passed: Map<string, t.Node[]>;
  /** Paths of two names, such as `THREE.Vector3`. */
  members: Map<string, t.Node>;
  /** The names of fields: those that are assigned or that a class declares, and those of object literals. */
  fields: Set<string | undefined>;
  literalKeys: Set<string | undefined>;
  /** It may make an object whose properties run code. */
  hasGetters: boolean;
  /** It may give an instance fields whose names its text does not show. */
  copiesFields: boolean;
}

export function pathOf(wrapped: t.Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type !== 'MemberExpression') return node.type === 'Identifier' ? node.name : undefined;
  const owner = pathOf(node.object);
  return owner && `${owner}.${keyOf(node) ?? '*'}`;
}

const isValueOf = (node: t.Node, parent: t.Node): boolean =>
  t.isCallExpression(parent) || t.isNewExpression(parent) ? parent.callee !== node
  : t.isProperty(parent) ? parent.value === node
  : t.isArrayExpression(parent) || t.isReturnStatement(parent) || t.isConditional(parent) || t.isLogicalExpression(parent) || ('right' in parent && parent.right === node && !t.isBinary(parent));

const patchesByProgram = new WeakMap<t.Program, Patches>();

export function patchesOf(program: t.Program): Patches {
  const known = patchesByProgram.get(program);
  if (known) return known;
  const patches: Patches = { assigned: new Map(), atTop: new Set(), passed: new Map(), members: new Map(), fields: new Set(), literalKeys: new Set(), hasGetters: false, copiesFields: false };
  const assign = (path: string | undefined, value: t.Node): void => { if (path) patches.assigned.set(path, [...(patches.assigned.get(path) ?? []).slice(0, 1), value]); };
  const top = new Set<t.Node>(program.body.flatMap((node) => (node.type === 'ExpressionStatement' ? [node.expression] : [])));
  forEachNode(program, (node, parent) => {
    patches.hasGetters ||= node.type === 'Identifier' ? /^(defineProper|Proxy$)/.test(node.name) : (node as t.ObjectMethod).kind === 'get';
    if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
      assign(pathOf(node.left), node.right);
      patches.copiesFields ||= node.left.object.type === 'ThisExpression' && keyOf(node.left) === undefined;
      if (!pathOf(node.left.object)?.endsWith('.prototype')) patches.fields.add(keyOf(node.left));
      if (top.has(node) && node.operator === '=') patches.atTop.add(node.right);
    } else if (node.type === 'MemberExpression' && parent.type === 'ArrayPattern') patches.fields.add(keyOf(node));
    else if (node.type === 'ClassProperty') patches.fields.add(keyOf(node));
    else if (node.type === 'ObjectExpression') for (const item of node.properties) patches.literalKeys.add(item.type === 'SpreadElement' ? undefined : keyOf(item));
    else if (node.type === 'CallExpression' && /^(Object|Reflect)\.(assign|set|define)/.test(pathOf(node.callee) ?? '') && node.arguments.length > 1) {
      const [target, second] = node.arguments, owner = pathOf(target);
      patches.copiesFields ||= target.type !== 'ObjectExpression' && !owner?.endsWith('.prototype');
      const keys = second.type === 'StringLiteral' ? [second.value]
        : second.type === 'ObjectExpression' && node.arguments.length === 2 ? second.properties.map((item) => item.type !== 'SpreadElement' && keyOf(item)) : [];
      for (const key of keys.length ? keys : ['*']) assign(owner && `${owner}.${key || '*'}`, node);
    } else if (node.type === 'Identifier' || (node.type === 'MemberExpression' && node.object.type === 'Identifier')) {
      if (isValueOf(node, parent)) (patches.passed.get(pathOf(node)!) ?? patches.passed.set(pathOf(node)!, []).get(pathOf(node)!)!).push(node);
      if (node.type === 'MemberExpression') patches.members.set(pathOf(node)!, node);
    }
  });
  patchesByProgram.set(program, patches);
  return patches;
}
