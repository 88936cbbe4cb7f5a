// A closure that a module made earlier, as in `const spring = hooke(4)`, has captures that nothing outside can reach.
// Where the factory does nothing but capture its arguments, calling it again gives an equal closure, whose source is in view.
import * as t from '@babel/types';
import { type Builder, constant, UNDEFINED } from '../ir/build.ts';
import { OBJECT } from '../ir/kinds.ts';
import type { Atom } from '../ir/types.ts';
import type { Library } from '../lower/context.ts';
import { atomOf } from '../lower/variables.ts';
import { anonymous, definitionOf, entityOf } from '../modules/definitions.ts';
import type { Entity } from '../modules/entities.ts';
import { obstacleIn } from '../modules/reach.ts';
import { OPERATORS } from '../modules/runtime.ts';
import type { Scope } from '../modules/scope.ts';
import { freeNames, keyOf, unwrap } from '../syntax/scan.ts';

function onlyCaptures(factory: t.Node | undefined): boolean {
  if (!t.isFunction(factory) || factory.async || factory.generator || !factory.params.every((param) => param.type === 'Identifier')) return false;
  const [only, second] = factory.body.type === 'BlockStatement' ? factory.body.body : [];
  const made = factory.body.type !== 'BlockStatement' ? factory.body : !second && only?.type === 'ReturnStatement' ? only.argument : undefined;
  const names = made && t.isFunction(unwrap(made)) ? freeNames(made) : undefined;
  return !!names && !names.has('this') && !names.has('arguments') && !factory.params.some((param) => names.get((param as t.Identifier).name));
}

/** An argument whose value is the same now as it was then. */
function lasting(b: Builder, library: Library, wrapped: t.Node, scope: Scope): Atom | undefined {
  const node = unwrap(wrapped), entity = entityOf(node, scope);
  if (t.isNumericLiteral(node) || t.isStringLiteral(node) || t.isBooleanLiteral(node)) return constant(node.value);
  if (t.isUnaryExpression(node, { operator: '-' }) && t.isNumericLiteral(node.argument)) return constant(-node.argument.value);
  if (isOperatorCall(node, scope)) return remade(b, library, anonymous({ node, scope }));
  if (t.isArrowFunctionExpression(node) || t.isFunctionExpression(node)) return b.value({ op: 'make', shape: 'closure', keys: [], code: library.codeOf(anonymous({ node, scope })) }, [], OBJECT);
  // A global or an import that is out of view may have changed since.
  return entity && entity.kind !== 'global' && entity.kind !== 'import' ? atomOf(entity) : undefined;
}

const isOperatorCall = (node: t.Node | undefined, scope: Scope): node is t.CallExpression => {
  const callee = t.isCallExpression(node) ? entityOf(node.callee, scope) : undefined, operator = callee?.kind === 'runtime' ? OPERATORS.get(callee.name) : undefined;
  return !!operator?.nests && !operator.solves;
};

/** Options that are written out, which nothing can have changed. */
function literal(b: Builder, library: Library, wrapped: t.Node | null, scope: Scope): Atom | undefined {
  const node = wrapped && unwrap(wrapped);
  if (!t.isObjectExpression(node) && !t.isArrayExpression(node)) return node ? lasting(b, library, node, scope) : undefined;
  const keys = t.isObjectExpression(node) ? node.properties.map((item) => (item.type === 'ObjectProperty' ? keyOf(item) : undefined)) : undefined;
  if (keys?.includes(undefined)) return undefined;
  const values = (t.isObjectExpression(node) ? node.properties.map((item) => (item as t.ObjectProperty).value) : node.elements).map((item) => literal(b, library, item, scope));
  return !values.every(Boolean) ? undefined : keys ? b.object(keys as string[], values as Atom[]) : b.array(values as Atom[]);
}

/** Emits the call that made `entity`, if it can be repeated. */
export function remade(b: Builder, library: Library, entity: Entity): Atom | undefined {
  const { node, scope } = definitionOf(entity) ?? {};
  const factory = t.isCallExpression(node) ? entityOf(node.callee, scope!) : undefined;
  if (isOperatorCall(node, scope!)) {
    const args = node.arguments.map((arg) => literal(b, library, arg, scope!));
    return args.every(Boolean) ? b.call({ name: factory!.name }, [atomOf(factory!)!, UNDEFINED, ...(args as Atom[])])[0] : undefined;
  }
  if (!factory || !onlyCaptures(definitionOf(factory)?.node) || 'what' in library.fnOf(library.codeOf(factory)!, false)) return undefined;
  // A closure that needs its module's private state can only run as it was made.
  if (obstacleIn(definitionOf(factory)!)) return undefined;
  const callee = atomOf(factory), args = (node as unknown as t.CallExpression).arguments.map((arg) => lasting(b, library, arg, scope!));
  return callee && args.every(Boolean) ? b.call({ name: factory.name }, [callee, UNDEFINED, ...(args as Atom[])])[0] : undefined;
}
