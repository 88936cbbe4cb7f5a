// A loop that is tagged `@fixedpoint` becomes a function of its own, which the runtime calls twice: to run the whole loop,
// and with `once` to run one iteration whatever its tests say.
import * as t from '@babel/types';
import { constant, FALSE, newVar, ONE, TRUE, UNDEFINED, ZERO } from '../ir/build.ts';
import type { Atom, Fn } from '../ir/types.ts';
import { freeNames } from '../syntax/scan.ts';
import type { FixedPointTag } from '../syntax/tags.ts';
import { Context, type Variable } from './context.ts';
import { expression } from './expressions.ts';
import { removeJumps } from './jumps.ts';
import { breakable, statement } from './statements.ts';
import { findVariable, read, scoped } from './variables.ts';

type Loop = t.ForStatement | t.WhileStatement | t.DoWhileStatement;

/** The variables in which a `return` leaves its value, and that there was one. No user can have these names. */
const RESULT = '<result>', LEFT = '<left>';

/** Returns the count of iterations. */
function iterations(cx: Context, node: Loop, labels: string[], once: Atom): Atom {
  const { b } = cx, count = b.cell(ZERO, 'iterations'), going = b.cell(TRUE, 'going'), left = findVariable(cx, LEFT)?.atom;
  const passes = (): Atom => (node.test ? expression(cx, node.test) : TRUE), stop = (): void => b.write(going, FALSE);
  const body = (): void => {
    b.write(count, b.prim('+', b.read(count), ONE));
    breakable(cx, 'continue', labels, true, () => statement(cx, node.body));
    if (node.type === 'ForStatement' && node.update) expression(cx, node.update);
  };
  const iteration = (): void => {
    if (node.type === 'DoWhileStatement') body();
    const test = passes(), goesOn = b.if(once, () => [TRUE], () => [test])[0];
    b.if(goesOn, node.type === 'DoWhileStatement' ? () => {} : body, stop);
    b.if(once, stop);
  };
  cx.labelled((returned) => {
    if (left) cx.exits = [{ type: 'return', label: returned, cell: findVariable(cx, RESULT)!.atom!, unless: once }];
    cx.labelled((label) => cx.within({ type: 'break', label, names: labels, nearest: true, unless: once }, () => b.loop(() => b.read(going), iteration)));
    if (left) b.write(left, FALSE);
  });
  return b.read(count);
}

function outlined(outer: Context, node: Loop, labels: string[], captured: [string, Variable][]): Fn {
  const cx = new Context(outer.library, outer.code), { b } = cx, params = [newVar('variables'), newVar('self'), newVar('list')];
  b.site = outer.b.site;
  const block = b.block(() => {
    captured.forEach(([name, { isCell }], i) => cx.env.variables.set(name, { atom: Object.assign(b.load(params[0], constant(`$${i}`), { plain: true }), { name }), isCell }));
    return [iterations(cx, node, labels, b.load(params[2], ZERO))];
  }, params);
  return { name: 'iteration', block: removeJumps(block, b), arity: 0, rest: false, catching: false, site: b.site };
}

function returnsFrom(node: t.Node): boolean {
  let found = false;
  t.traverseFast(node, (inner) => (t.isFunction(inner) ? t.traverseFast.skip : void (found ||= inner.type === 'ReturnStatement')));
  return found;
}

function callOutlined(cx: Context, node: Loop, labels: string[], { names, limits }: FixedPointTag): void {
  const { b } = cx, parts = [node.test, node.type === 'ForStatement' ? node.update : undefined].flatMap((part) => (part ? t.expressionStatement(part) : []));
  const used = new Set([...names, ...freeNames(t.blockStatement([...parts, node.body])).keys()]);
  // A name from outside the function is handed over as an object.
  const captured = [...used].flatMap((name): [string, Variable][] => {
    const variable = findVariable(cx, name);
    if (variable || !names.includes(name)) return variable ? [[name, variable]] : [];
    if (!cx.code.scope.declares(name) || cx.code.scope.binding(name)?.mutable) cx.unsupported(`a @fixedpoint loop that names ${name}, which is neither a variable of this function nor a constant`);
    return [[`<${name}>`, { atom: read(cx, name), isCell: false }]];
  });
  const exit = returnsFrom(node.body) ? [b.cell(UNDEFINED, 'result'), b.cell(TRUE, 'left')] : undefined;
  if (exit) captured.push([RESULT, { atom: exit[0], isCell: true }], [LEFT, { atom: exit[1], isCell: true }]);
  const variables = b.object(captured.map((_, i) => `$${i}`), captured.map(([, { atom }]) => atom ?? UNDEFINED));
  const options = b.object(['named', ...limits.keys()], [b.array(names.map((_, i) => constant(`$${i}`))), ...[...limits.values()].map(constant)]);
  const host = { operation: 'hostFixedLoop', positions: [], undoes: true }, fn = outlined(cx, node, labels, captured);
  cx.call({ name: 'this loop', linked: 'hosted', host, fn }, [variables, UNDEFINED, b.array([FALSE]), UNDEFINED, options]);
  if (exit) b.if(b.read(exit[1]), () => cx.return(b.read(exit[0])));
}

export function fixedPointLoop(cx: Context, node: Loop, labels: string[], tag: FixedPointTag): void {
  if (node.type !== 'ForStatement') return callOutlined(cx, node, labels, tag);
  scoped(cx, node, () => {
    if (node.init?.type === 'VariableDeclaration') statement(cx, node.init);
    else if (node.init) expression(cx, node.init);
    callOutlined(cx, node, labels, tag);
  });
}
