// Calls, and the optional chains that they may be part of.
import type * as t from '@babel/types';
import { NULL, UNDEFINED } from '../ir/build.ts';
import { NATIVES, type NativeName } from '../ir/natives.ts';
import type { Atom, Const } from '../ir/types.ts';
import { lineageOf } from '../modules/classes.ts';
import { pathOf } from '../modules/patches.ts';
import { OPERATORS } from '../modules/runtime.ts';
import { keyOf, unwrap } from '../syntax/scan.ts';
import { adapt } from './arguments.ts';
import type { Context } from './context.ts';
import { expression } from './expressions.ts';
import { arrayLiteral } from './literals.ts';
import { invokeEntity, type Member, memberPlace, type Place } from './members.ts';
import { read } from './variables.ts';

type Call = t.CallExpression | t.OptionalCallExpression | t.NewExpression;

/** Leaves the chain if the value is null or undefined. */
type Escape = (value: Atom) => void;

function argumentsOf(cx: Context, node: Call): [args: Atom[], spread: boolean] {
  const spread = node.arguments.some(({ type }) => type === 'SpreadElement');
  return [spread ? [arrayLiteral(cx, node.arguments)] : node.arguments.map((arg) => expression(cx, arg)), spread];
}

const isMember = (node: t.Node): node is Member => node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';

const nameOf = (callee: t.Node): string => pathOf(callee)?.replaceAll('.*', '[…]') ?? (isMember(callee) && keyOf(callee) ? `.${keyOf(callee)}` : 'this function');

function link(cx: Context, wrapped: t.Node, optional: boolean | null | undefined, escape: Escape | undefined): Atom {
  const node = unwrap(wrapped);
  const value = !escape || wrapped.extra?.parenthesized ? expression(cx, node)
    : node.type === 'OptionalMemberExpression' ? chainedPlace(cx, node, escape).get()
    : node.type === 'OptionalCallExpression' ? cx.at(node, () => call(cx, node, escape))
    : expression(cx, node);
  if (optional) escape!(value);
  return value;
}

const chainedPlace = (cx: Context, node: Member, escape: Escape | undefined): Place => memberPlace(cx, node, () => link(cx, node.object, node.optional, escape));

export function optionalChain(cx: Context, node: t.Node): Atom {
  const { b } = cx, result = b.cell(UNDEFINED);
  cx.labelled((label) => {
    const escape: Escape = (value) => void b.if(b.prim('==', value, NULL), () => void b.emit({ op: 'jump', label }, []));
    b.write(result, node.type === 'OptionalCallExpression' ? call(cx, node, escape) : chainedPlace(cx, node as Member, escape).get());
  });
  return b.read(result);
}

/** Runs the initialisers of the parent class on `this`, and then this class's own. */
export function superCall(cx: Context, args: Atom[], spread: boolean): Atom {
  const parent = cx.code.constructs && lineageOf(cx.code.constructs)[1], code = parent && cx.library.codeOf(parent, true), instance = read(cx, 'this');
  if (!code || !cx.afterSuper) return cx.unsupported('this call of super');
  cx.invoke(code, (fn) => adapt(cx.b, cx.library, fn, [read(cx, 'new.target'), instance, ...args], spread));
  cx.afterSuper();
  return instance;
}

/** The prelude calls operations of the IR as functions whose names start with `$`. */
function intrinsic(cx: Context, name: string, args: Atom[]): Atom {
  const { b } = cx;
  if (name === 'host') return cx.call({ name: 'this function', linked: 'hosted', host: { operation: (args[0] as Const).value as string } }, args.slice(1));
  if (Object.hasOwn(NATIVES, name)) return b.native(name as NativeName, ...args);
  const [, access, via] = /^(get|set)(Entry|Key)$/.exec(name) ?? [];
  if (access === 'get') return b.load(args[0], args[1], { via: 'entry' });
  if (access === 'set') return (b.store(args[0], args[1], args[2], { via: via === 'Key' ? 'key' : 'entry' }), UNDEFINED);
  return b.prim(name, ...args);
}

/** The build rewrites an operator's call where it is written, so a function with one that has no derivative can only run as written. */
function refuseOperator(cx: Context, value: Atom, key?: string): void {
  const name = value.type === 'static' && value.entity.kind === 'runtime' ? key ?? value.entity.name : '';
  if (OPERATORS.has(name) && !OPERATORS.get(name)!.nests) cx.unsupported(`a function that calls ${name}`);
}

export function call(cx: Context, node: Call, escape?: Escape): Atom {
  const callee = unwrap(node.callee), name = nameOf(callee), optional = node.type === 'OptionalCallExpression' && node.optional;
  if (callee.type === 'Super') return superCall(cx, ...argumentsOf(cx, node));
  if (callee.type === 'Identifier' && name.startsWith('$') && cx.library.isPrelude(cx.code)) return intrinsic(cx, name.slice(1), argumentsOf(cx, node)[0]);
  if (node.type === 'NewExpression' || !isMember(callee)) {
    const construct = node.type === 'NewExpression', value = link(cx, callee, optional, escape), [args, spread] = argumentsOf(cx, node);
    refuseOperator(cx, value);
    return cx.call({ name, construct, spread }, [value, construct ? value : UNDEFINED, ...args]);
  }
  const place = chainedPlace(cx, callee, escape);
  if (keyOf(callee) === 'call' && cx.library.isPrelude(cx.code)) {
    const self = expression(cx, node.arguments[0]), [args, spread] = argumentsOf(cx, { ...node, arguments: node.arguments.slice(1) });
    return cx.call({ name: 'the callback', spread }, [place.object, self, ...args]);
  }
  if (place.method) return invokeEntity(cx, place.method, place.object, ...argumentsOf(cx, node));
  const value = place.get();
  if (optional) escape!(value);
  const [args, spread] = argumentsOf(cx, node);
  refuseOperator(cx, place.object, keyOf(callee));
  return cx.call({ name, method: keyOf(callee), spread }, [value, place.object, ...args]);
}
