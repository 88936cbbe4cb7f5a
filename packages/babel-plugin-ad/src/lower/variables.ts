import * as t from '@babel/types';
import { constant, staticOf, UNDEFINED } from '../ir/build.ts';
import { OBJECT } from '../ir/kinds.ts';
import type { Atom, Code } from '../ir/types.ts';
import { constantOf, definitionOf, originalOf } from '../modules/definitions.ts';
import { type Binding, boxOf, type Entity, global } from '../modules/entities.ts';
import { canAssign, reachOf } from '../modules/reach.ts';
import { isStandardGlobal } from '../rules/globals.ts';
import { type Declaration, declarationsOf, forEachNode, freeNames, namesIn, statementsOf, unwrap } from '../syntax/scan.ts';
import type { Context, Variable } from './context.ts';

interface Habits {
  assigned: Set<string>;
  /** For each name that a closure uses, the earliest position at which one could be made. */
  captured: Map<string, number>;
}

const habitsByNode = new WeakMap<t.Node, Habits>();

/** Goes by names alone. A needless cell costs nothing, since it is promoted again. */
export function habitsOf(root: t.Node): Habits {
  const known = habitsByNode.get(root);
  if (known) return known;
  const habits: Habits = { assigned: new Set(), captured: new Map() };
  const assign = (target: t.Node): void => { for (const name of namesIn(unwrap(target))) habits.assigned.add(name); };
  forEachNode(root, (node) => {
    if (node.type === 'AssignmentExpression' || (t.isForXStatement(node) && node.left.type !== 'VariableDeclaration')) assign(node.left);
    else if (node.type === 'UpdateExpression') assign(node.argument);
    else if (node.type === 'VariableDeclaration' && node.kind === 'var') assign(node);
    else if (t.isFunction(node) || t.isClass(node)) {
      const start = node.type === 'FunctionDeclaration' ? -1 : node.start ?? -1;
      for (const name of freeNames(node).keys()) habits.captured.set(name, Math.min(start, habits.captured.get(name) ?? Infinity));
    }
  });
  habitsByNode.set(root, habits);
  return habits;
}

export function declare(cx: Context, declarations: Declaration[], alwaysCells = false): void {
  const { assigned, captured } = habitsOf(cx.code.node);
  for (const [name, node] of declarations) {
    const isStatement = node.type === 'VariableDeclarator' || /Declaration$/.test(node.type);
    const isCell = alwaysCells || assigned.has(name) || (isStatement && (captured.get(name) ?? Infinity) < (node.end ?? Infinity));
    if (!cx.env.variables.has(name)) cx.env.variables.set(name, { atom: isCell ? cx.b.cell(UNDEFINED, name) : undefined, isCell });
  }
}

/** Lowers the insides of a node that opens a scope. */
export function scoped(cx: Context, node: t.Node, lower: () => void): void {
  const { env } = cx;
  cx.env = { variables: new Map(), parent: env };
  declare(cx, declarationsOf(node) ?? [], node.type === 'SwitchStatement');
  for (const statement of statementsOf(node)) {
    if (statement.type === 'FunctionDeclaration') initialise(cx, statement.id!.name, closure(cx, statement, statement.id!.name));
  }
  lower();
  cx.env = env;
}

export function findVariable({ env }: Context, name: string): Variable | undefined {
  for (let inner: typeof env | undefined = env; inner; inner = inner.parent) if (inner.variables.has(name)) return inner.variables.get(name);
  return undefined;
}

export function initialise(cx: Context, name: string, value: Atom): void {
  const variable = findVariable(cx, name)!;
  if (value.type === 'var') value.name ||= name;
  if (variable.isCell) cx.b.write(variable.atom!, value);
  else variable.atom = value;
}

function outerEntity({ code }: Context, name: string): Entity {
  const type = code.home?.type, node = type && definitionOf(type)?.node;
  return type && t.isClassExpression(node) && node.id?.name === name ? type : code.scope.lookup(name);
}

/** The arguments with which a mutable outer variable is loaded and stored. */
export const boxed = (binding: Binding): [Atom, Atom] => [staticOf(boxOf(binding)), constant(`$${binding.name}`)];

const GLOBAL_CONSTANTS = new Map([['undefined', undefined], ['NaN', NaN], ['Infinity', Infinity]]);

/** An entity that never changes, as an atom. Undefined if compiled code could not name it. */
export function atomOf(entity: Entity): Atom | undefined {
  const original = originalOf(entity), known = constantOf(original);
  if (known) return constant(known.value);
  if (original.kind === 'global' && GLOBAL_CONSTANTS.has(original.name)) return constant(GLOBAL_CONSTANTS.get(original.name));
  const named = [original, entity].find(reachOf);
  return named && staticOf(named);
}

/** With `isTested`, a variable that does not exist is undefined, as it is for `typeof`. */
export function read(cx: Context, name: string, isTested = false): Atom {
  const variable = findVariable(cx, name);
  if (variable) return variable.isCell ? cx.b.read(variable.atom!) : variable.atom ?? UNDEFINED;
  if (name === 'new.target') cx.unsupported(name);
  const entity = outerEntity(cx, name);
  if (entity.kind === 'global' && name === 'eval') cx.unsupported(name);
  // A global that the language does not define may be anyone's variable.
  if (entity.kind === 'global' && !isStandardGlobal(name)) return cx.b.load(staticOf(global('globalThis')), constant(name), isTested ? {} : { via: 'global' });
  if (entity.kind !== 'binding' || !entity.mutable) return atomOf(entity) ?? cx.closed(name, entity);
  return reachOf(entity) ? cx.b.load(...boxed(entity), { plain: true }) : cx.closed(name, entity);
}

export function assign(cx: Context, name: string, value: Atom): void {
  const variable = findVariable(cx, name), entity = variable ? undefined : outerEntity(cx, name);
  if (variable?.isCell) return initialise(cx, name, value);
  if (entity?.kind !== 'binding' || !entity.mutable) return cx.unsupported(`an assignment to ${name}`);
  if (!canAssign(entity)) cx.closed(name, entity);
  cx.b.store(...boxed(entity), value, { plain: true });
}

export function closure(cx: Context, node: t.Function, name: string): Atom {
  const captured = [...freeNames(node).keys()].flatMap((free): [string, Variable][] => {
    const variable = findVariable(cx, free);
    return variable ? [[free, variable]] : [];
  });
  const code: Code = { name, node, scope: cx.code.scope, home: cx.code.home, captures: captured.map(([free, { isCell }]) => ({ name: free, isCell })) };
  return cx.b.value({ op: 'make', shape: 'closure', keys: captured.map((_, i) => `$${i}`), code }, captured.map(([, { atom }]) => atom ?? UNDEFINED), OBJECT, name);
}

/** Evaluates an expression as it was written, which is right as long as no derivative passes through it. */
export function asWritten(cx: Context, node: t.Expression, what: string): Atom {
  const names = freeNames(node);
  if (names.has('super') || [...names.keys()].some((name) => name.startsWith('#'))) cx.unsupported(what);
  const callee = closure(cx, t.arrowFunctionExpression([], node), '');
  return cx.call({ name: what, obstacle: { code: 'unsupported-syntax', site: cx.b.site, what } }, [callee, UNDEFINED]);
}
