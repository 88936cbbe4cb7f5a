import type * as t from '@babel/types';
import { FALSE, ONE, TRUE, UNDEFINED, ZERO } from '../ir/build.ts';
import type { Atom } from '../ir/types.ts';
import { fixedPointTagOf } from '../syntax/tags.ts';
import type { Context } from './context.ts';
import { expression } from './expressions.ts';
import { fixedPointLoop } from './fixed-point.ts';
import { bind } from './patterns.ts';
import { breakable, statement } from './statements.ts';
import { habitsOf, scoped } from './variables.ts';

/** Gives the closures of each iteration their own copy of the loop's variables. */
function perIteration(cx: Context, node: t.ForStatement, lower: () => void): void {
  const { b, env } = cx, { captured } = habitsOf(node);
  const copies = [...env.variables].filter(([name, { isCell }]) => isCell && captured.has(name)).map(([name, { atom }]) => ({ name, shared: atom!, own: b.cell(b.read(atom!), name) }));
  cx.env = { parent: env, variables: new Map(copies.map(({ name, own }) => [name, { atom: own, isCell: true }])) };
  lower();
  cx.env = env;
  for (const { shared, own } of copies) b.write(shared, b.read(own));
}

/** A head cannot jump, so inside a `try` the test goes in the body. */
function repeat(cx: Context, node: t.WhileStatement | t.ForStatement, body: () => void): void {
  const { b } = cx, { test } = node, directive = cx.directiveOf(node);
  if (!test || !cx.catching) return b.loop(() => (test ? expression(cx, test) : TRUE), body, directive);
  const going = b.cell(TRUE, 'going');
  b.loop(() => b.read(going), () => void b.if(expression(cx, test), body, () => b.write(going, FALSE)), directive);
}

function bindElement(cx: Context, node: t.ForXStatement, element: Atom, body: () => void): void {
  scoped(cx, node, () => {
    if (node.left.type === 'VariableDeclaration') bind(cx, node.left.declarations[0].id, () => element, 'declare');
    else bind(cx, node.left, () => element, 'assign');
    body();
  });
}

/** Runs `body` on each position of `list`, for as long as it has elements or `more` gets one. */
function eachPosition(cx: Context, node: t.Loop, list: Atom, more: () => Atom, body: (index: Atom) => void): void {
  const { b } = cx, position = b.cell(ZERO, 'index');
  b.loop(() => {
    const inside = b.prim('<', b.read(position), b.native('count', list));
    return b.if(inside, () => [inside], () => [more()])[0];
  }, () => {
    const index = b.read(position);
    b.write(position, b.prim('+', index, ONE));
    body(index);
  }, cx.directiveOf(node));
}

function forOf(cx: Context, node: t.ForOfStatement, body: () => void): void {
  const { b } = cx, target = node.left.type === 'VariableDeclaration' ? node.left.declarations[0].id : node.left;
  if (node.await || (node.left.type === 'VariableDeclaration' && node.left.kind.includes('using'))) cx.unsupported('this kind of loop');
  const source = expression(cx, node.right);
  cx.checkObject(source, UNDEFINED);
  const list = b.native('listOf', source, UNDEFINED, FALSE), close = (): void => void b.native('closeList', list);
  breakable(cx, 'break', [], true, () => cx.within({ type: 'cleanup', run: close }, () => {
    eachPosition(cx, node, list, () => b.native('pull', list, source), (index) => {
      // The shadow of an entry stands for the Map's own, so a pair that may outlive this moment is copied.
      const element = b.load(list, index), copy = (): Atom[] => [b.array([b.load(element, ZERO), b.load(element, ONE)])];
      bindElement(cx, node, target.type === 'ArrayPattern' ? element : b.if(b.native('givesPairs', list), copy, () => [element])[0], body);
    });
  }));
}

function forIn(cx: Context, node: t.ForInStatement, body: () => void): void {
  const { b } = cx, object = expression(cx, node.right), keys = b.native('enumerate', object);
  eachPosition(cx, node, keys, () => FALSE, (index) => {
    const key = b.load(keys, index);
    b.if(b.native('stillHas', object, key), () => bindElement(cx, node, key, body));
  });
}

export function loop(cx: Context, node: t.Loop, names: string[]): void {
  const { b } = cx, body = (): void => breakable(cx, 'continue', names, true, () => statement(cx, node.body));
  if (node.type === 'ForOfStatement') return forOf(cx, node, body);
  const tag = node.type !== 'ForInStatement' && fixedPointTagOf(cx.code.scope.module.syntax.tags, node);
  if (tag) return fixedPointLoop(cx, node, names, tag);
  breakable(cx, 'break', [], true, () => {
    if (node.type === 'ForInStatement') return forIn(cx, node, body);
    if (node.type === 'WhileStatement') return repeat(cx, node, body);
    if (node.type === 'DoWhileStatement') {
      const going = b.cell(TRUE, 'going');
      return b.loop(() => b.read(going), () => {
        body();
        b.write(going, b.prim('!', b.prim('!', expression(cx, node.test))));
      }, cx.directiveOf(node));
    }
    scoped(cx, node, () => {
      if (node.init?.type === 'VariableDeclaration') statement(cx, node.init);
      else if (node.init) expression(cx, node.init);
      repeat(cx, node, () => {
        perIteration(cx, node, body);
        if (node.update) expression(cx, node.update);
      });
    });
  });
}
