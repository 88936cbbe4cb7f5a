// An entity is something outside differentiated code that it can name. Equal entities are one object.
import type * as t from '@babel/types';
import type { Module } from './module.ts';
import type { Scope } from './scope.ts';

/** A variable of a module, or of a function around the derivative. */
export interface Binding {
  kind: 'binding';
  name: string;
  scope: Scope;
  /** Its declarator, function, class or parameter, unless it is `this` or `arguments`. */
  node: t.Node | undefined;
  mutable: boolean;
}

/** An import whose source is out of view. `name` is `*` for a namespace. */
export interface Import {
  kind: 'import';
  importer: Module;
  source: string;
  name: string;
}

export type Entity =
  | Binding
  | Import
  | { kind: 'global'; name: string }
  | { kind: 'namespace'; name: string; module: Module }
  /** A public export of the runtime. */
  | { kind: 'runtime'; name: string }
  /** A property that never changes, such as a method. */
  | { kind: 'member'; of: Entity; name: string }
  /** A mutable variable, seen as an object with one field. */
  | { kind: 'box'; of: Binding; name: string };

const derived = new WeakMap<object, Map<string, Entity>>();

export function interned(owner: object, key: string, make: () => Entity): Entity {
  const known = derived.get(owner) ?? derived.set(owner, new Map()).get(owner)!;
  return known.get(key) ?? known.set(key, make()).get(key)!;
}

const ROOT = {}, globals = new Map<string, Entity>();

export const member = (of: Entity, name: string): Entity => interned(of, `.${name}`, () => ({ kind: 'member', of, name }));
export const boxOf = (of: Binding): Entity => interned(of, 'box', () => ({ kind: 'box', of, name: of.name }));
export const runtimeExport = (name: string): Entity => interned(ROOT, `runtime ${name}`, () => ({ kind: 'runtime', name }));

/** A global, or a path under one, such as `Math.sin`. */
export function global(path: string): Entity {
  let entity = globals.get(path);
  if (!entity) {
    const dot = path.lastIndexOf('.');
    globals.set(path, (entity = dot < 0 ? { kind: 'global', name: path } : member(global(path.slice(0, dot)), path.slice(dot + 1))));
  }
  return entity;
}

export function globalPath(entity: Entity): string | undefined {
  if (entity.kind !== 'member') return entity.kind === 'global' ? entity.name : undefined;
  const owner = globalPath(entity.of);
  return owner && `${owner}.${entity.name}`;
}
