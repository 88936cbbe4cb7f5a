// Replaces a call of an operator with code made for that call, where the function is known.
import * as t from '@babel/types';
import type { Compilation } from '../compilation.ts';
import { badOption } from '../diagnostics/catalogue.ts';
import type { Mode } from '../differentiate/shadows.ts';
import { array, arrow, call, literal, pure } from '../emit/nodes.ts';
import { anonymous, constantOf, definitionOf, entityOf } from '../modules/definitions.ts';
import { type Entity, globalPath } from '../modules/entities.ts';
import { isCompiled } from '../modules/exposure.ts';
import type { Scope } from '../modules/scope.ts';
import { mathArity } from '../rules/partials.ts';
import { keyOf, unwrap } from '../syntax/scan.ts';
import type { Survey } from './survey.ts';

const MODES: Record<string, Mode[]> = {
  grad: ['gradient'], valueAndGrad: ['gradient'], gradInto: ['gradient'], jvp: ['tangent'], vjp: ['recording'], jacobian: ['tangent', 'recording'],
};

type Setting = number | string | boolean | Setting[] | undefined;

function settingOf(wrapped: t.Node | null, scope: Scope): Setting {
  const node = wrapped && unwrap(wrapped);
  if (node?.type === 'NumericLiteral' || node?.type === 'StringLiteral') return node.value;
  if (t.isUnaryExpression(node, { operator: '-' }) && node.argument.type === 'NumericLiteral') return -node.argument.value;
  const items = node?.type === 'ArrayExpression' ? node.elements.map((item) => settingOf(item, scope)) : undefined, entity = node && entityOf(node, scope);
  return items ? (items.includes(undefined) ? undefined : items) : entity ? constantOf(entity)?.value : undefined;
}

/** Undefined unless the build can tell every option. */
function optionsOf(wrapped: t.Node | undefined, scope: Scope): Map<string | undefined, Setting> | undefined {
  const node = wrapped && unwrap(wrapped);
  if (node?.type !== 'ObjectExpression') return node ? undefined : new Map();
  const options = new Map(node.properties.map((item) => (item.type === 'ObjectProperty' ? [keyOf(item), settingOf(item.value, scope)] : [undefined, undefined])));
  return [...options.keys()].some((key) => key !== 'wrt' && key !== 'mode') || [...options.values()].includes(undefined) ? undefined : options;
}

function targetOf({ library }: Compilation, { node: { arguments: [wrapped] }, scope, home }: Survey['requests'][0]): Entity | undefined {
  const node = unwrap(wrapped), entity = t.isFunction(node) ? anonymous({ node, scope, home }) : entityOf(node, scope);
  if (!entity || !t.isFunction(definitionOf(entity)?.node)) return entity && mathArity(globalPath(entity) ?? '') ? entity : undefined;
  const fn = library.fnOf(library.codeOf(entity)!, false);
  // A library that was built with the plugin keeps its state to itself, and brings its own companions.
  return 'what' in fn && isCompiled(fn.site.module.syntax.text) ? undefined : entity;
}

export function compileRequest(compilation: Compilation, request: Survey['requests'][0]): void {
  const { node, scope, operator } = request, { additions, report } = compilation, site = { module: scope.module, node };
  const target = targetOf(compilation, request), options = optionsOf(node.arguments[1], scope), wrt = options?.get('wrt') ?? 0, indices = [wrt].flat() as number[];
  if (!indices.length || new Set(indices).size < indices.length || !indices.every((index) => Number.isInteger(index) && index >= 0)) return report.add(badOption(JSON.stringify(wrt)), site);
  const kernels = target && compilation.kernels(target, { wrt: options && indices, scalar: !!options && MODES[operator][0] === 'gradient' }, options ? MODES[operator] : ['tangent', 'recording'], site, scope, operator);
  if (!kernels) return;
  if (!options) {
    const carrier = pure(call(additions.helper('attach'), arrow([], []), kernels));
    return additions.later(() => { node.arguments[0] = carrier; });
  }
  const mode = options.has('mode') ? [literal(undefined), literal(options.get('mode') as string)] : [];
  const linked = call(additions.helper(`link${operator[0].toUpperCase()}${operator.slice(1)}`), kernels, Array.isArray(wrt) ? array(indices.map(literal)) : literal(wrt), ...mode);
  if (node.callee.type === 'Identifier') additions.replaced.set(node.callee.name, (additions.replaced.get(node.callee.name) ?? 0) + 1);
  additions.later(() => void pure(Object.assign(node, linked, { typeParameters: undefined, typeArguments: undefined })));
}
