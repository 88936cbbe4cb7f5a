// Properties whose values, or whose accessors, the source alone determines.
import { createHash } from 'node:crypto';
import * as t from '@babel/types';
import { type Builder, constant, newVar, staticOf, UNDEFINED } from '../ir/build.ts';
import { kindOf, OBJECT, STRING } from '../ir/kinds.ts';
import type { Atom, Code, Stmt, StmtOf } from '../ir/types.ts';
import type { Functions } from '../library.ts';
import { adapt } from '../lower/arguments.ts';
import { atomOf, boxed } from '../lower/variables.ts';
import { classOf, type Inherited, inherited, isClass, lineageOf, ownMember } from '../modules/classes.ts';
import { definitionOf, memberOf, originalOf } from '../modules/definitions.ts';
import { type Entity, global, globalPath, member } from '../modules/entities.ts';
import { patchesOf } from '../modules/patches.ts';
import { reachOf } from '../modules/reach.ts';
import { shapeOf, type SourceOf } from './fold.ts';

export type AccessStmt = StmtOf<'load' | 'store'>;

/** What tells a closure's code at run time. Equal sources lay out their captures alike, so it may cross between builds. */
export function stampOf({ node, scope: { module } }: Code): string {
  const { start, end } = node.start === undefined ? (node as t.ArrowFunctionExpression).body : node;
  return createHash('sha1').update(`${module.label} ${start} ${module.syntax.text.slice(start!, end!)}`).digest('base64url').slice(0, 8);
}

/** Runs the getter or setter that a load or store meets. */
export function runAccessor(b: Builder, library: Functions, { op, args: [object, key, ...value] }: AccessStmt, found: Inherited): Atom[] {
  const kind = op === 'load' ? 'get' : 'set', fn = library.fnOf(library.codeOf(found[kind]!)!, false);
  const results = 'what' in fn
    ? b.call({ name: `the ${kind}ter`, obstacle: fn }, [b.native('accessorOf', staticOf(found.prototype), key, constant(kind)), object, ...value])
    : b.invoke(fn, adapt(b, library, fn, [UNDEFINED, object, ...value]));
  return op === 'load' ? results : [];
}

export const accessorFor = ({ op }: Stmt, found: Inherited | undefined): boolean => !!found?.[op === 'load' ? 'get' : 'set'] && !!reachOf(found.prototype);

/** Whether an instance might have a field of its own in place of a method. */
function mayBeOverridden(type: Entity, key: string): boolean {
  const modules = lineageOf(type).flatMap((ancestor) => (ancestor && definitionOf(ancestor)?.scope.module) ?? []);
  return [...modules, modules[0].graph.current].some(({ syntax }) => patchesOf(syntax.program).fields.has(key) || patchesOf(syntax.program).copiesFields);
}

function builtInOwner(source: Stmt | undefined, object: Atom): [name: string, prototype: object] | undefined {
  const shape = shapeOf(source), path = object.type === 'static' ? globalPath(object.entity) : undefined;
  if (shape === 'array') return ['Array', Array.prototype];
  if (shape === 'typed') return ['Float64Array', Object.getPrototypeOf(Float64Array.prototype)];
  if (shape === 'collection') return globalPath((source!.args[0] as Atom & { entity: Entity }).entity) === 'Map' ? ['Map', Map.prototype] : ['Set', Set.prototype];
  if (kindOf(object) === STRING) return ['String', String.prototype];
  const isFunction = shape === 'closure' || (object.type === 'static' && (t.isFunction(definitionOf(object.entity)?.node) || /^Math\.|\.prototype\./.test(path ?? '')));
  return isFunction ? ['Function', Function.prototype] : undefined;
}

function loadKnown(b: Builder, object: Atom, key: string, source: Stmt | undefined): Atom | undefined {
  if (source?.op === 'make' && source.shape === 'closure' && source.keys.includes(key)) return source.args[source.keys.indexOf(key)];
  const found = object.type === 'static' && object.entity.kind !== 'box' ? memberOf(object.entity, key) : undefined;
  if (found?.kind === 'binding' && found.mutable) return reachOf(found) && b.load(...boxed(found), { plain: true });
  if (found) return atomOf(found) ?? atomOf(member((object as Atom & { entity: Entity }).entity, key));
  const [owner, prototype] = builtInOwner(source, object) ?? [];
  const isMethod = prototype && key !== 'constructor' && !patchesOf(b.site.module.syntax.program).fields.has(key) && typeof Object.getOwnPropertyDescriptor(prototype, key)?.value === 'function';
  return isMethod ? staticOf(global(`${owner}.prototype.${key}`)) : undefined;
}

export function resolveAccess(b: Builder, library: Functions, stmt: AccessStmt, sourceOf: SourceOf): Atom[] | undefined {
  const [object, keyAtom] = stmt.args, source = sourceOf(object);
  if (stmt.via) return undefined;
  if (kindOf(keyAtom) === OBJECT) {
    // An object as a key is the text that it has now.
    return b.emit(stmt, [object, b.native('text', keyAtom), ...stmt.args.slice(2)], stmt.results.map(({ name }) => newVar(name))).results;
  }
  if (keyAtom.type !== 'const') return undefined;
  const key = String(keyAtom.value), known = stmt.op === 'load' && loadKnown(b, object, key, source);
  if (known) return [known];
  if (stmt.plain) return undefined;
  const type = source?.op === 'make' ? source.of : object.type === 'static' ? classOf(object.entity) : undefined;
  const found = type ? inherited(type, key) : object.type === 'static' && isClass(object.entity) ? ownMember(originalOf(object.entity), key, true) : undefined;
  if (accessorFor(stmt, found)) return runAccessor(b, library, stmt, found!);
  // Anything may have happened to an instance from outside, so its method is a guess to test.
  if (stmt.op !== 'load' || !type || object.type === 'static' || mayBeOverridden(type, key)) return undefined;
  const entity = key === 'constructor' ? type : found?.method, atom = entity && atomOf(entity);
  return atom && [atom];
}
