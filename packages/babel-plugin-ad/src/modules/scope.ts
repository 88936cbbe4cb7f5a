import * as t from '@babel/types';
import { constantsOf, declarationsOf, visitFree } from '../syntax/scan.ts';
import { type Binding, type Entity, global } from './entities.ts';
import type { Module } from './module.ts';

const declaredByNode = new WeakMap<t.Node, Map<string, t.Node[]>>(), assignedByNode = new WeakMap<t.Node, Set<string>>();

function declaredBy(owner: t.Node): Map<string, t.Node[]> {
  const declared = declaredByNode.get(owner) ?? new Map<string, t.Node[]>();
  if (!declaredByNode.has(owner)) for (const [name, node] of declarationsOf(owner) ?? []) declared.set(name, [...declared.get(name) ?? [], node]);
  declaredByNode.set(owner, declared);
  return declared;
}

function assignedIn(owner: t.Node): Set<string> {
  const names = assignedByNode.get(owner) ?? new Set<string>();
  if (!assignedByNode.has(owner)) visitFree(owner, ({ name, assigned }) => { if (assigned) names.add(name); }, true);
  assignedByNode.set(owner, names);
  return names;
}

/** Looks at the text first, since walking the whole of a large package takes long. */
function isMutable({ node: owner, module }: Scope, name: string, [node, second]: t.Node[]): boolean {
  if (second) return true;
  if (owner.type === 'Program' && module.isPackage) {
    const isVariable = node.type === 'VariableDeclarator';
    if (isVariable ? constantsOf(owner).has(node) : !new RegExp(`(?<![.\\w$])${name.replaceAll('$', '\\$')}\\s*=[^=>]`).test(module.syntax.text)) return false;
  }
  return assignedIn(owner).has(name);
}

const givesThis = (node: t.Node): boolean =>
  (t.isFunction(node) && node.type !== 'ArrowFunctionExpression') || /^(Class.*Property|StaticBlock|Program)$/.test(node.type);

export const opensScope = (node: t.Node): boolean => t.isScopable(node) || givesThis(node);

/** The variables that one node declares, for code outside derivatives. */
export class Scope {
  readonly module: Module;
  readonly node: t.Node;
  readonly parent: Scope | undefined;
  #bindings = new Map<string, Binding>();
  #children = new Map<t.Node, Scope>();

  constructor(module: Module, node: t.Node, parent?: Scope) {
    this.module = module;
    this.node = node;
    this.parent = parent;
  }

  child(node: t.Node): Scope {
    return this.#children.get(node) ?? this.#children.set(node, new Scope(this.module, node, this)).get(node)!;
  }

  names(): string[] {
    return [...declaredBy(this.node).keys()];
  }

  own(name: string): Binding | undefined {
    let binding = this.#bindings.get(name);
    if (binding) return binding;
    const nodes = name === 'this' || name === 'arguments' ? givesThis(this.node) && [] : declaredBy(this.node).get(name);
    if (nodes) this.#bindings.set(name, (binding = { kind: 'binding', name, scope: this, node: nodes.at(-1), mutable: nodes.length > 0 && isMutable(this, name, nodes) }));
    return binding;
  }

  /** The variable called `name` here or further out. Imports are not followed. */
  binding(name: string): Binding | undefined {
    return this.own(name) ?? this.parent?.binding(name);
  }

  declares(name: string): boolean {
    return !!this.binding(name) || this.module.syntax.imports.has(name);
  }

  lookup(name: string): Entity {
    return this.binding(name) ?? this.module.imported(name) ?? global(name);
  }
}
