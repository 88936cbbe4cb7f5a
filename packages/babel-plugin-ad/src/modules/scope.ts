import * as t from '@babel/types';
import { declarationsOf, visitFree } from '../syntax/scan.ts';
import { type Binding, type Entity, global } from './entities.ts';
import type { Module } from './module.ts';

interface Declared {
  node: t.Node;
  mutable: boolean;
}

const declaredByNode = new WeakMap<t.Node, Map<string, Declared>>();

function declaredBy(owner: t.Node): Map<string, Declared> {
  let declared = declaredByNode.get(owner);
  if (declared) return declared;
  const found = (declared = new Map<string, Declared>());
  for (const [name, node] of declarationsOf(owner) ?? []) found.set(name, { node, mutable: found.has(name) });
  if (found.size) visitFree(owner, ({ name, assigned }) => { if (assigned && found.has(name)) found.get(name)!.mutable = true; }, true);
  declaredByNode.set(owner, declared);
  return declared;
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
    const declared = name === 'this' || name === 'arguments' ? givesThis(this.node) && { node: undefined, mutable: false } : declaredBy(this.node).get(name);
    if (declared) this.#bindings.set(name, (binding = { kind: 'binding', name, scope: this, ...declared }));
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
