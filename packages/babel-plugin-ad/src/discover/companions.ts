// Gives a tagged function its companions, as a property, and changes nothing else about it.
import * as t from '@babel/types';
import type { Compilation } from '../compilation.ts';
import { arrow, call, declare, identifier, literal, member, pure, statementsFrom } from '../emit/nodes.ts';
import { anonymous, definitionOf } from '../modules/definitions.ts';
import type { Mode } from '../modules/runtime.ts';
import { keyOf, unwrap } from '../syntax/scan.ts';
import { hasHigherOrders } from '../syntax/tags.ts';
import type { Found } from './survey.ts';

/** Turns `node` into what `wrap` makes of a copy of it. */
function replace(node: t.Node, wrap: (inner: t.Expression) => t.Node): void {
  const wrapped = wrap({ ...node, leadingComments: undefined, trailingComments: undefined, extra: undefined } as t.Expression), { loc, leadingComments = [], trailingComments } = node;
  for (const key of Object.keys(node)) delete (node as unknown as Record<string, unknown>)[key];
  Object.assign(node, wrapped, { loc, trailingComments, leadingComments: [...leadingComments ?? [], ...wrapped.leadingComments ?? []] });
}

/** The name that an anonymous function takes from where it stands. */
function inferredName(node: t.Function, parent: t.Node): string | undefined {
  const target = parent.type === 'VariableDeclarator' ? parent.id : parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern' ? parent.left : undefined;
  if ('id' in node && node.id) return undefined;
  return target ? (target as t.Identifier).name : parent.type === 'ExportDefaultDeclaration' ? 'default' : t.isProperty(parent) ? keyOf(parent) : undefined;
}

export function compileCompanions(compilation: Compilation, { node, scope, ancestors, home }: Found<t.Function>): void {
  const { additions } = compilation, parent = ancestors.findLast((ancestor) => unwrap(ancestor) === ancestor)!;
  const id = node.type === 'FunctionDeclaration' ? node.id : parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier' ? parent.id : undefined;
  const binding = id && scope.lookup(id.name), target = binding && definitionOf(binding)?.node === node ? binding : anonymous({ node, scope, home });
  const modes: Mode[] = hasHigherOrders(scope.module.syntax.tags, node) ? ['tangent', 'recording', 'trace', 'watch'] : ['tangent', 'recording'];
  const kernels = compilation.kernels(target, { wrt: undefined, scalar: false }, modes, { site: { module: scope.module, node }, scope })?.code;
  if (!kernels || node.type === 'ClassPrivateMethod') return;
  if (node.type === 'FunctionDeclaration' && node.id) {
    // The declaration stays hoisted. A test that never passes is all that ties it to its companions, so a bundler keeps or drops both.
    const name = additions.name(`_ad_${node.id.name}`), attached = pure(call(additions.helper('attach'), identifier(node.id.name), kernels));
    additions.atStart(scope, { ...declare('const', [identifier(name), attached]), kind: 'var' });
    return additions.later(() => node.body.body.unshift(...statementsFrom(`if (typeof ${name} === 'symbol') throw 0;`)));
  }
  if (!t.isMethod(node)) {
    const attach = additions.helper('attach'), name = inferredName(node, parent);
    const expression = (inner: t.Node): t.Expression => (inner.type === 'FunctionDeclaration' ? { ...inner, type: 'FunctionExpression' } : inner) as t.Expression;
    return additions.later(() => replace(node, (inner) => pure(call(attach, expression(inner), kernels, ...(name ? [literal(name)] : [])))));
  }
  const attach = additions.helper('attachMethod'), key = node.computed ? t.cloneNode(node.key as t.Expression) : literal(keyOf(node));
  additions.later(() => {
    if (node.type === 'ObjectMethod') return replace(parent, (inner) => pure(call(attach, inner, key, kernels)));
    const attached = pure(call(arrow([], call(attach, node.static ? t.thisExpression() : member(t.thisExpression(), 'prototype'), key, kernels))));
    (parent as t.ClassBody).body.unshift(t.classPrivateProperty(t.privateName(identifier(additions.name('_ad_method'))), attached, null, true));
  });
}
