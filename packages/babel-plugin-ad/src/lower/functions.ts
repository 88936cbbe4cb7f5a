import * as t from '@babel/types';
import { constant, FALSE, newVar, TRUE, UNDEFINED, UNSET } from '../ir/build.ts';
import { OBJECT } from '../ir/kinds.ts';
import type { Atom, Block, Code, Fn, Var } from '../ir/types.ts';
import { declarationsOf, freeNames, isTypeOnly, keyOf, namesIn } from '../syntax/scan.ts';
import { superCall } from './calls.ts';
import { Context, type Library } from './context.ts';
import { expression } from './expressions.ts';
import { removeJumps } from './jumps.ts';
import { privateField } from './members.ts';
import { bind } from './patterns.ts';
import { statement } from './statements.ts';
import { declare, initialise, read } from './variables.ts';

/** The function that has the parameters and the body. A class need not have one. */
export const functionOf = ({ node }: { node: t.Node }): t.Function | undefined =>
  (t.isClass(node) ? node.body.body.find((item) => t.isClassMethod(item, { kind: 'constructor' })) : node) as t.Function | undefined;

const parametersOf = (node: t.Function | undefined): t.Node[] => node?.params.filter((param) => !t.isIdentifier(param, { name: 'this' })) ?? [];

/** A function with no body yet, so that its own lowering can already call it. */
export function declareFunction(code: Code, catching: boolean): Fn {
  const node = functionOf(code), params = parametersOf(node), hasRest = params.at(-1)?.type === 'RestElement';
  const takesList = !node || (node.type !== 'ArrowFunctionExpression' && freeNames(node.body).has('arguments'));
  const arity = takesList ? 0 : params.length - Number(hasRest), rest = takesList || hasRest;
  const variables = [newVar('callee'), newVar('self'), ...Array.from({ length: arity }, () => newVar()), ...(rest ? [newVar('', OBJECT)] : [])];
  const block: Block = { params: variables, body: [], yields: catching ? [UNSET, UNSET, UNSET] : [UNSET] };
  return { name: code.name, block, arity, rest, catching, site: { module: code.scope.module, node: code.node } };
}

function bindParameters(cx: Context, fn: Fn, params: t.Node[]): void {
  const given = fn.block.params.slice(2), list = fn.rest && !fn.arity ? given[0] : undefined;
  params.forEach((param, i) => {
    if (param.type !== 'RestElement') bind(cx, param, () => (list ? cx.b.load(list, constant(i)) : given[i]), 'declare');
    else bind(cx, param.argument, () => (list && cx.env.variables.has('arguments') ? cx.prelude('spread.rest', list, constant(i)) : given[i]), 'declare');
  });
}

function initialiseFields(cx: Context, node: t.Class, instance: Var): void {
  const { env } = cx, isTypeScript = /\.[cm]?tsx?$/.test(cx.code.scope.module.file);
  for (const param of parametersOf(functionOf({ node }))) {
    for (const name of param.type === 'TSParameterProperty' ? namesIn(param) : []) cx.b.store(instance, constant(name), read(cx, name), { plain: true });
  }
  cx.env = { parent: undefined, variables: new Map([['this', { atom: instance, isCell: false }]]) };
  for (const item of node.body.body) {
    if (!t.isProperty(item) || item.static || isTypeOnly(item)) continue;
    const key = keyOf(item) ?? cx.unsupported('a field with a computed name');
    if (item.type === 'ClassAccessorProperty' || item.decorators?.length) cx.unsupported('a decorated field');
    // TypeScript often declares an inherited field again, only to narrow its type.
    if (!item.value && isTypeScript && node.superClass) continue;
    const value = item.value ? expression(cx, item.value) : UNDEFINED;
    if (key.startsWith('#')) privateField(cx, instance, key).set(value);
    else cx.b.store(instance, constant(key), value, { plain: true });
  }
  cx.env = env;
}

function lowerBody(cx: Context, fn: Fn): Atom {
  const { code, b, env: { variables } } = cx, [callee, self, list] = fn.block.params, node = functionOf(code);
  const define = (name: string, atom: Atom, isCell = false): void => void variables.set(name, { atom, isCell });
  if (node?.async || node?.generator) cx.unsupported(node.async ? 'an async function' : 'a generator');
  if (t.isClass(code.node) && code.node.decorators?.length) cx.unsupported('a decorated class');
  code.captures.forEach(({ name, isCell }, i) => define(name, Object.assign(b.load(callee, constant(`$${i}`), { plain: true }), { name }), isCell));
  if (node?.type !== 'ArrowFunctionExpression') {
    define('this', self);
    define('new.target', code.constructs ? callee : UNDEFINED);
    if (node && freeNames(node.body).has('arguments')) define('arguments', list);
  }
  if (node) {
    declare(cx, declarationsOf(node)!);
    if (declarationsOf(node)![0]?.[1] === node) initialise(cx, (node as t.FunctionExpression).id!.name, callee);
    bindParameters(cx, fn, parametersOf(node));
  }
  if (t.isClass(code.node)) {
    const type = code.node, fields = (): void => initialiseFields(cx, type, self);
    if (!type.superClass) fields();
    else {
      cx.afterSuper = fields;
      if (!node) superCall(cx, [list], true);
    }
  }
  if (node && node.body.type !== 'BlockStatement') return expression(cx, node.body);
  if (node) statement(cx, node.body as t.BlockStatement);
  return UNDEFINED;
}

/** Fills in the body of `fn`, or throws `Unlowerable`. */
export function lowerFunction(library: Library, code: Code, fn: Fn): void {
  const cx = new Context(library, code), { b } = cx;
  const block = b.block(() => {
    const cell = b.cell(UNSET, 'result'), threw = b.cell(FALSE, 'threw'), thrown = b.cell(UNSET, 'error');
    const run = (): void => cx.labelled((label) => {
      const receive = (error: Atom): void => (b.write(thrown, error), b.write(threw, TRUE));
      cx.exits = [{ type: 'return', label, cell }, ...(fn.catching ? [{ type: 'catch' as const, label, receive }] : [])];
      b.write(cell, lowerBody(cx, fn));
    });
    const directive = cx.directiveOf(code.node), pending = directive && b.cell(TRUE, 'pending');
    if (pending) b.loop(() => b.read(pending), () => (b.write(pending, FALSE), b.write(cell, UNSET), run()), directive);
    else run();
    return fn.catching ? [b.read(cell), b.read(threw), b.read(thrown)] : [b.read(cell)];
  }, fn.block.params);
  fn.block = removeJumps(block, b);
}
