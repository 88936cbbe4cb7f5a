// Replaces a call of an operator with code made for that call, where the function is known.
import * as t from '@babel/types';
import type { Compilation } from '../compilation.ts';
import { badOption } from '../diagnostics/catalogue.ts';
import { array, call, literal, pure } from '../emit/nodes.ts';
import { anonymous, constantOf, definitionOf, entityOf, makerOf } from '../modules/definitions.ts';
import { type Entity, globalPath } from '../modules/entities.ts';
import { isCompiled } from '../modules/exposure.ts';
import { type Mode, OPERATORS } from '../modules/runtime.ts';
import type { Scope } from '../modules/scope.ts';
import { mathArity } from '../rules/partials.ts';
import { keyOf, unwrap } from '../syntax/scan.ts';
import { hasHigherOrders } from '../syntax/tags.ts';
import type { Survey } from './survey.ts';

type Setting = number | string | boolean | Setting[] | undefined;

function settingOf(wrapped: t.Node | null, scope: Scope): Setting {
  const node = wrapped && unwrap(wrapped);
  if (node?.type === 'NumericLiteral' || node?.type === 'StringLiteral') return node.value;
  if (t.isUnaryExpression(node, { operator: '-' }) && node.argument.type === 'NumericLiteral') return -node.argument.value;
  const items = node?.type === 'ArrayExpression' ? node.elements.map((item) => settingOf(item, scope)) : undefined, entity = node && entityOf(node, scope);
  return items ? (items.includes(undefined) ? undefined : items) : entity ? constantOf(entity)?.value : undefined;
}

/** Undefined unless the build can tell every option. */
function optionsOf(wrapped: t.Node | undefined, scope: Scope, extra: string | undefined): Map<string | undefined, Setting> | undefined {
  const node = wrapped && unwrap(wrapped);
  if (node?.type !== 'ObjectExpression') return node ? undefined : new Map();
  const options = new Map(node.properties.map((item) => (item.type === 'ObjectProperty' ? [keyOf(item), settingOf(item.value, scope)] : [undefined, undefined])));
  return [...options.keys()].some((key) => key === undefined || (key !== 'wrt' && key !== extra)) || [...options.values()].includes(undefined) ? undefined : options;
}

function targetOf({ library }: Compilation, { node: { arguments: [wrapped] }, scope, home, operator }: Survey['requests'][0]): Entity | undefined {
  const node = unwrap(wrapped), entity = t.isFunction(node) || t.isCallExpression(node) ? anonymous({ node, scope, home }) : entityOf(node, scope);
  // What an operator makes of its companions has companions too, and an inline function is tagged for no other reason.
  if (t.isFunction(node) && OPERATORS.get(operator)!.derives && hasHigherOrders(scope.module.syntax.tags, node)) return undefined;
  const maker = entity && makerOf(entity);
  if (maker?.kind === 'runtime' && OPERATORS.get(maker.name)?.nests) return entity;
  // The trace of a function with a custom rule takes the rule's own code.
  if (maker?.kind === 'runtime' && maker.name === 'withRule' && !t.isCallExpression(node)) {
    return OPERATORS.get(operator)!.modes.some((mode) => /curvature|trace|watch/.test(mode)) ? entity : undefined;
  }
  if (!entity || !t.isFunction(definitionOf(entity)?.node)) return entity && mathArity(globalPath(entity) ?? '') ? entity : undefined;
  const fn = library.fnOf(library.codeOf(entity)!, false);
  // A library that was built with the plugin keeps its state to itself, and brings its own companions.
  return 'what' in fn && isCompiled(fn.site.module.syntax.text) ? undefined : entity;
}

/** Hands the operator or solver a stand-in for its function, which has the kernels. */
function carry({ additions }: Compilation, node: t.CallExpression, kernels: t.Expression): void {
  const carried = additions.helper('carried');
  additions.later(() => { node.arguments[0] = pure(call(carried, node.arguments[0] as t.Expression, kernels)); });
}

/** Someone else's solver may want any derivative or none, so nothing that stands in the way of one is an error yet. */
function compileSolver(compilation: Compilation, { node, scope, operator }: Survey['requests'][0], target: Entity): void {
  const { modes, scalar = false } = OPERATORS.get(operator)!, options = node.arguments[2] && unwrap(node.arguments[2]);
  const isOptional = !!options && (!t.isObjectExpression(options) || options.properties.some((item) => item.type === 'SpreadElement' || keyOf(item) === 'solver'));
  const use = { site: { module: scope.module, node }, scope, operator, isOptional };
  const kernels = isOptional ? compilation.kernels(target, { wrt: undefined, scalar: false }, ['tangent', 'recording', 'trace'], use) : compilation.kernels(target, { wrt: [0], scalar }, modes, use);
  if (kernels) carry(compilation, node, kernels.code);
}

/** What an operator makes of a function that is tagged for higher orders has companions too, as it may be handed to another. */
function derived({ additions }: Compilation, { node: { arguments: [f, ...options] }, operator }: Survey['requests'][0], target: Entity, linked: t.CallExpression): t.CallExpression {
  const definition = definitionOf(target), isHigher = definition && hasHigherOrders(definition.scope.module.syntax.tags, definition.node);
  if (!isHigher || !OPERATORS.get(operator)!.derives || !(t.isIdentifier(f) || t.isMemberExpression(f))) return linked;
  return call(additions.helper('derive'), pure(linked), t.cloneNode(f), literal(operator), ...options as t.Expression[]);
}

export function compileRequest(compilation: Compilation, request: Survey['requests'][0]): void {
  const { node, scope, operator } = request, { additions, report } = compilation, site = { module: scope.module, node }, target = targetOf(compilation, request);
  const { modes, scalar = false, option, solves, callsPrimal, dropsValue, takesAll } = OPERATORS.get(operator)!;
  if (solves) return target && compileSolver(compilation, request, target);
  const options = optionsOf(node.arguments[1], scope, option), wrt = options?.get('wrt') ?? 0, indices = [wrt].flat() as number[];
  if (!indices.length || new Set(indices).size < indices.length || !indices.every((index) => Number.isInteger(index) && index >= 0)) return report.add(badOption(JSON.stringify(wrt)), site);
  if (!target) return;
  if (!options || (takesAll && !options.has('wrt'))) {
    const general = new Set(modes.map((mode): Mode => (mode === 'gradient' ? 'recording' : mode === 'curvature' ? 'trace' : mode)));
    const kernels = compilation.kernels(target, { wrt: undefined, scalar: false }, [...general], { site, scope, operator });
    return kernels && carry(compilation, node, kernels.code);
  }
  const kernels = compilation.kernels(target, { wrt: indices, scalar }, modes, { site, scope, operator });
  if (!kernels) return;
  const callee = callsPrimal || (kernels.wantsPrimal && !dropsValue) ? node.arguments[0] as t.Expression : undefined, setting = options.get(option);
  const others = setting !== undefined ? [callee ?? literal(undefined), literal(setting as string)] : callee ? [callee] : [];
  const linked = call(additions.helper(`link${operator[0].toUpperCase()}${operator.slice(1)}`), kernels.code, Array.isArray(wrt) ? array(indices.map(literal)) : literal(wrt), ...others);
  if (node.callee.type === 'Identifier') additions.replaced.set(node.callee.name, (additions.replaced.get(node.callee.name) ?? 0) + 1);
  const replacement = derived(compilation, request, target, linked);
  additions.later(() => void pure(Object.assign(node, replacement, { typeParameters: undefined, typeArguments: undefined })));
}
