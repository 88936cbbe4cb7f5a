// The classes and functions that a value from outside may turn out to be.
import * as t from '@babel/types';
import { isClass, classOf } from '../modules/classes.ts';
import { definitionOf, entityOf, functionsIn, makesFunction, originalOf } from '../modules/definitions.ts';
import { type Entity, globalPath } from '../modules/entities.ts';
import type { Module } from '../modules/module.ts';
import { patchesOf } from '../modules/patches.ts';
import { reachOf } from '../modules/reach.ts';
import type { Scope } from '../modules/scope.ts';

export interface Known {
  classes: Entity[];
  /** Functions that are used as values, and where. */
  functions: { entity: Entity; module: Module; uses: t.Node[] }[];
  /** Objects that are written out with functions in them. */
  tables: Entity[];
}

/** A copy is another function than the one that the program has, so it is no use as a guess. */
export const hasIdentity = (entity: Entity): boolean => !!reachOf(entity) && reachOf(entity)!.by !== 'copy';

const isCallable = (entity: Entity): boolean => t.isFunction(definitionOf(entity)?.node) ? !isClass(entity)
  : makesFunction(definitionOf(entity)) || /^Math\.(?!random)[a-z]/.test(globalPath(entity) ?? '');

const knownByScope = new WeakMap<Scope, Known>();

/** Only imports that look like classes or are used as values are opened. */
function knownIn(scope: Scope): Known {
  let known = knownByScope.get(scope);
  if (known) return known;
  const { syntax } = scope.module, { passed, members } = patchesOf(syntax.program), isCapital = (path: string): boolean => /(^|\.)[A-Z][a-z]\w*$/.test(path);
  const names = [...scope.names(), ...(scope.parent ? [] : [...syntax.imports.keys()].filter((name) => isCapital(name) || passed.has(name)))];
  const paths = [...members].filter(([path]) => (isCapital(path) || passed.has(path)) && !scope.parent);
  const found = [...names.map((name): [string, t.Node] => [name, t.identifier(name)]), ...paths].flatMap(([path, node]) => {
    const entity = entityOf(node, scope);
    return entity ? [{ entity, module: scope.module, uses: passed.get(path) ?? [] }] : [];
  });
  known = {
    classes: found.flatMap(({ entity }) => (isClass(entity) ? entity : classOf(entity) ?? [])),
    functions: found.filter(({ entity, uses }) => uses.length && isCallable(entity) && hasIdentity(entity)),
    tables: found.filter(({ entity }) => functionsIn(entity).length).map(({ entity }) => entity),
  };
  knownByScope.set(scope, known);
  return known;
}

export const projectModules = ({ graph }: Module): Module[] => [...graph.modules.values()].filter((module): module is Module => !!module && !module.isPackage);

/** What the project's own modules, and the scopes around a request, can name. */
export function knownAround(start: Scope): Known {
  const scopes = new Set<Scope>();
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) scopes.add(scope);
  for (const module of projectModules(start.module)) scopes.add(module.scope);
  const all = [...scopes].map(knownIn), merged = (key: 'classes' | 'tables'): Entity[] => [...new Set(all.flatMap((known) => known[key]).map(originalOf))].filter(hasIdentity);
  return { classes: merged('classes'), functions: all.flatMap(({ functions }) => functions), tables: merged('tables') };
}

/** Whether the project names a type at all. If not, a value from outside is unlikely to be one. */
export const mentions = (module: Module, type: string): boolean => projectModules(module).some(({ syntax }) => new RegExp(`\\b${type}\\b`).test(syntax.text));
