// Calls whose callee the source alone determines.
import * as t from '@babel/types';
import { type Builder, constant, FALSE, isConst, UNDEFINED, UNSET } from '../ir/build.ts';
import { isOnly, mayBe, NUMBER, OBJECT } from '../ir/kinds.ts';
import type { Atom, Code, StmtOf } from '../ir/types.ts';
import type { Functions } from '../library.ts';
import { adapt } from '../lower/arguments.ts';
import { isErrorClass } from '../modules/classes.ts';
import { definitionOf, makerOf, originalOf, patchesTo } from '../modules/definitions.ts';
import { global, globalPath, runtimeExport } from '../modules/entities.ts';
import { RUNTIME_SOURCES } from '../modules/runtime.ts';
import { functionBehaviour, HOLDER, isTypedType, methodBehaviour, PRELUDE_FUNCTIONS, PRELUDE_METHODS } from '../rules/builtins.ts';
import { mathArity } from '../rules/partials.ts';
import { remade } from './factories.ts';
import { shapeOf, type SourceOf } from './fold.ts';

export type Call = StmtOf<'call'>;

/** Where the prelude has a method of a built-in type, as `file.name`. */
export function preludeMethod(library: Functions, owner: string, name: string): string | undefined {
  const family = isTypedType(owner) ? 'Float64Array' : owner;
  const file = PRELUDE_METHODS.find(({ owners }) => owners.includes(family))?.files.find((candidate) => library.graph.prelude(candidate).syntax.exports.has(name));
  return file && `${file}.${name}`;
}

/** Runs `code` in place of a call, unless it has no IR, which the call then records. */
export function invokeCode(b: Builder, library: Functions, call: Call, code: Code): Atom[] | undefined {
  const fn = library.fnOf(code, !!call.catching), [callee, receiver, ...args] = call.args;
  if ('what' in fn) return void (call.obstacle = fn);
  const self = code.constructs ? b.value({ op: 'make', shape: 'instance', keys: [], of: code.constructs }, [], OBJECT) : receiver;
  const needsCallee = code.captures.length > 0 || !!code.constructs || code.node.type === 'FunctionExpression';
  const [value, ...others] = b.invoke(fn, adapt(b, library, fn, [needsCallee ? callee : UNDEFINED, self, ...args], call.spread));
  return [code.constructs ? self : value, ...others];
}

function invokePrelude(b: Builder, library: Functions, { args, catching, spread }: Call, path: string): Atom[] {
  const fn = library.prelude(path, !!catching);
  return b.invoke(fn, adapt(b, library, fn, args, spread));
}

const returned = ({ catching }: Call, value: Atom): Atom[] => (catching ? [value, FALSE, UNSET] : [value]);

function isBuffer(atom: Atom, sourceOf: SourceOf): boolean {
  const source = sourceOf(atom), key = source?.op === 'load' ? source.args[1] : undefined;
  return shapeOf(source) === 'buffer' || (key?.type === 'const' && key.value === 'buffer') || (atom.type === 'static' && makerOf(atom.entity) === global('ArrayBuffer'));
}

/** A built-in that is one operation of the IR. */
function asOperation(b: Builder, { args: [callee, , ...args], spread, construct }: Call, path: string, sourceOf: SourceOf): Atom | undefined {
  const arg = (i: number): Atom => (spread ? b.load(args[0], constant(i)) : args[i] ?? UNDEFINED), arity = mathArity(path), single = !spread && args.length === 1;
  if (path === 'Array' && single && mayBe(args[0], NUMBER)) return b.native('newArray', args[0]);
  if (construct) {
    if (path === 'ArrayBuffer' && single) return b.native('newBuffer', args[0]);
    if (!isTypedType(path) || spread) return undefined;
    if (args.length > 1 || isBuffer(arg(0), sourceOf)) return b.native('view', args[0], callee, arg(1), arg(2));
    return b.native(isOnly(arg(0), NUMBER) ? 'newSized' : 'newTyped', callee, arg(0));
  }
  if (path === 'Object.create' && single && isConst(args[0], null)) return b.native('newBare');
  if (arity === Infinity) return spread ? undefined : b.prim(path, ...args);
  if (arity) return b.prim(path, ...Array.from({ length: arity }, (_, i) => arg(i)));
  return path === 'Array.isArray' ? b.native('isArray', arg(0)) : path === 'Number' && (spread || args.length) ? b.prim('Number', arg(0)) : undefined;
}

function resolveBuiltIn(b: Builder, library: Functions, call: Call, path: string, sourceOf: SourceOf): Atom[] | undefined {
  const operation = asOperation(b, call, path, sourceOf), [, receiver, ...args] = call.args, { catching, spread } = call;
  if (operation) return returned(call, operation);
  if (path === 'Function.prototype.call' && !spread) return b.call({ name: call.name, catching }, [receiver, args[0] ?? UNDEFINED, ...args.slice(1)]);
  const like = path.endsWith('Array.from') ? sourceOf(args[0]) : undefined;
  if (like?.op === 'make' && like.shape === 'object' && like.keys.join() === 'length' && args.length > 1 && !spread) {
    return invokePrelude(b, library, call, path === 'Array.from' ? 'construct.arrayBy' : 'construct.typedBy');
  }
  const [owner, key, method] = path.split('.'), typedMaker = isTypedType(owner) && { from: 'construct.typedFrom', of: 'construct.typedOf' }[key];
  const source = key === 'prototype' && method ? preludeMethod(library, owner, method) : typedMaker || PRELUDE_FUNCTIONS.get(call.construct ? `new ${path}` : path);
  if (!source) return void (call.behaviour = key === 'prototype' ? methodBehaviour(method) : functionBehaviour(path, spread ? Infinity : args.length));
  return invokePrelude(b, library, call, source);
}

/** Emits what a call comes to and returns its results, or notes on the call what is known of it. */
export function resolveCall(b: Builder, library: Functions, call: Call, sourceOf: SourceOf): Atom[] | undefined {
  if (call.obstacle || call.behaviour || call.linked) return undefined;
  const [callee] = call.args, source = sourceOf(callee);
  if (source?.op === 'make' && source.code && !call.construct) return invokeCode(b, library, call, source.code);
  if (callee.type !== 'static') return undefined;
  const entity = originalOf(callee.entity), path = globalPath(entity), code = library.codeOf(entity, call.construct);
  // A function takes its name from the entry that it is written in, which tells it from most that could be put in its place.
  const isEntry = entity.kind === 'member' && t.isObjectExpression(definitionOf(entity.of)?.node)
    && (code?.node.type === 'ObjectMethod' || (t.isArrowFunctionExpression(code?.node) && !patchesTo(entity.of, entity.name).length));
  if (isEntry) b.native('checkEntry', callee, constant(entity.name));
  if (code) return invokeCode(b, library, call, code);
  if (path) return resolveBuiltIn(b, library, call, path, sourceOf);
  if (entity === runtimeExport('stopGradient')) return returned(call, b.native('stopGradient', call.spread ? b.load(call.args[2], constant(0)) : call.args[2] ?? UNDEFINED));
  const own = entity.kind === 'runtime' && RUNTIME_SOURCES.get(entity.name);
  if (own) return invokePrelude(b, library, call, own);
  const closure = call.construct ? undefined : remade(b, library, entity);
  if (closure) return b.call(call, [closure, ...call.args.slice(1)]);
  if (call.construct && isErrorClass(entity)) call.behaviour = HOLDER;
  else if (makerOf(entity) === runtimeExport('withRule')) call.linked = 'rule';
  return undefined;
}
