// The JavaScript for each statement of the IR that is one expression.
import type * as t from '@babel/types';
import { placeOf } from '../diagnostics/report.ts';
import { isConst } from '../ir/build.ts';
import { NATIVES } from '../ir/natives.ts';
import type { Atom, Const, Fn, Stmt, StmtOf } from '../ir/types.ts';
import { hasPrivateMembers, lineageOf } from '../modules/classes.ts';
import { definitionOf } from '../modules/definitions.ts';
import { type Entity, global } from '../modules/entities.ts';
import { privateAccessor } from '../modules/exposure.ts';
import { stampOf } from '../optimise/members.ts';
import { parseOnce } from '../rules/formulas.ts';
import { array, assign, binary, call, conditional, literal, member, object, type Template, templateOf, unary } from './nodes.ts';
import type { References } from './references.ts';

/** What the function being written provides. */
export interface Writer {
  references: References;
  value(atom: Atom): t.Expression;
  function(fn: Fn): t.Expression;
  /** `sweep`, or `scratch`, a variable that one expression may use as it likes. */
  local(name: string): t.Expression;
}

const PRIMS = new Map(Object.entries({
  number: 'typeof $0 === "number" ? $0 : coerced($sweep, $0, $1, $site)',
  times: '$0 === 0 || ($1 === 0 && $0 === $0) ? 0 : $0 * $1',
  timesCalled: 'times($0, $1)',
  weigh: '$0 === 0 ? 0 : $0 * $1',
  step: '($scratch = $0, $1 > 0 ? ++$scratch : $1 < 0 ? --$scratch : $scratch++)',
  withValue: '$0',
  orZero: 'typeof $0 === "number" ? $0 : 0',
  negate: '-$0',
  plus: '+$0',
  Number: 'Number($0)',
}));

const sourceOf = (stmt: Stmt): string | undefined => (stmt.op === 'native' ? NATIVES[stmt.name].code : stmt.op === 'prim' ? PRIMS.get(stmt.name) : undefined);

interface Pattern {
  template: Template;
  /** For each argument, whether it is named more than once. */
  repeated: boolean[];
}

const patterns = new Map<string, Pattern>();

const patternOf = (source: string): Pattern => patterns.get(source) ?? patterns.set(source, {
  template: templateOf(parseOnce(source)),
  repeated: Array.from({ length: 10 }, (_, i) => source.split(`$${i}`).length > 2),
}).get(source)!;

/** Whether the code for `stmt` names an argument more than once. */
export function repeats(stmt: Stmt, index: number): boolean {
  const source = sourceOf(stmt);
  return !!stmt.facts?.logged || (!!source && patternOf(source).repeated[index]);
}

function fromTemplate({ references, value, local }: Writer, stmt: Stmt, source: string): t.Expression {
  return patternOf(source).template((name) => {
    if (name.length === 2 && name[0] === '$') return value(stmt.args[+name[1]]);
    if (name.startsWith('$')) return name === '$site' ? literal(placeOf(stmt.site)) : local(name.slice(1));
    return /^[A-Z]/.test(name) ? references.global(name) : references.additions.helper(name);
  });
}

function access({ references, value }: Writer, stmt: StmtOf<'load' | 'store'>): t.Expression {
  const [base, key, stored] = stmt.args, { via } = stmt, given = stored ? [value(stored)] : [];
  if (base.type === 'static' && base.entity.kind === 'box') {
    return stored ? references.assign(base.entity.of, given[0]) : via === 'getter' ? references.getter(base.entity.of) : references.of(base.entity.of);
  }
  if (typeof via === 'object') return call(member(references.of(via), privateAccessor(stored ? 'set' : 'get', (key as Const).value as string)), value(base), ...given);
  if (via === 'global') return references.global((key as Const).value as string);
  if (via === 'entry') return call(member(value(base), stored ? 'set' : 'get'), value(key), ...given);
  // A Map's key arrives with its value.
  if (via === 'key') return { type: 'OptionalCallExpression', callee: member(value(base), 'add'), arguments: [value(key)], optional: true };
  const place = member(value(base), value(key), stmt.optional);
  return via === 'delete' ? unary('delete', place) : stored ? assign(place, given[0]) : place;
}

function instance(references: References, type: Entity): t.Expression {
  const isPrivate = lineageOf(type).some((ancestor) => hasPrivateMembers(definitionOf(ancestor!)!.node));
  return isPrivate ? call(references.additions.helper('blankInstance'), references.of(type)) : call(references.global('Object.create'), member(references.of(type), 'prototype'));
}

export function nativeCall({ value }: Writer, [callee, receiver, ...given]: Atom[], { construct, spread }: { construct?: boolean; spread?: boolean }): t.Expression {
  const args = given.map((arg) => (spread ? { type: 'SpreadElement' as const, argument: value(arg) } : value(arg))), fn = value(callee);
  if (construct) return { ...call(fn, ...args), type: 'NewExpression' } as t.NewExpression;
  const isOwnMethod = callee.type === 'static' && receiver.type === 'static' && callee.entity.kind === 'member' && callee.entity.of === receiver.entity;
  return isOwnMethod || (isConst(receiver, undefined) && fn.type !== 'MemberExpression') ? call(fn, ...args) : call(member(fn, 'call'), value(receiver), ...args);
}

function plainExpression(writer: Writer, stmt: Stmt): t.Expression {
  const { references, value } = writer, source = sourceOf(stmt);
  if (source) return fromTemplate(writer, stmt, source);
  if (stmt.op === 'native') return stmt.callback ? writer.function(stmt.callback) : references.additions.helper((stmt.args[0] as Const).value as string);
  if (stmt.op === 'load' || stmt.op === 'store') return access(writer, stmt);
  if (stmt.op === 'call') return nativeCall(writer, stmt.args, stmt);
  const args = stmt.args.map(value);
  if (stmt.op === 'prim') return stmt.name.startsWith('Math.') ? call(references.of(global(stmt.name)), ...args) : args.length === 1 ? unary(stmt.name, args[0]) : binary(stmt.name, args[0], args[1]);
  if (stmt.op !== 'make') throw new Error(`a ${stmt.op} is not an expression`);
  if (stmt.code) return references.closure(stmt.code, stampOf(stmt.code), args);
  return stmt.of ? instance(references, stmt.of) : stmt.shape === 'array' ? array(args) : object(stmt.keys.map((key, i) => [key, args[i]]));
}

/** The first sweep of a checkpointed loop logs a value, and a replay takes it from the log. */
export const logged = ({ references, local }: Writer, stmt: Stmt, first: () => t.Expression): t.Expression =>
  (stmt.facts!.stage === 'first' ? call(references.additions.helper('record'), local('sweep'), first()) : call(references.additions.helper('recall'), local('sweep')));

export function expressionFor(writer: Writer, stmt: Stmt): t.Expression {
  if (!stmt.facts?.born && !stmt.facts?.logged) return plainExpression(writer, stmt);
  const { facts } = stmt, { references: { additions }, local, value } = writer, plain = (): t.Expression => plainExpression(writer, stmt);
  if (facts.born) return call(additions.helper('noteBirth'), local('sweep'), plain());
  if (stmt.op === 'call' && stmt.catching) return plain();
  if (stmt.op === 'store') return conditional(call(additions.helper('hasSetter'), local('sweep'), value(stmt.args[0]), value(stmt.args[1])), literal(0), plain());
  // A replay pulls too, since the shadow of a list follows its keys.
  const read = stmt.op === 'native' && stmt.name === 'pull' && facts.stage !== 'first'
    ? (): t.Expression => ({ type: 'SequenceExpression', expressions: [plain(), logged(writer, stmt, plain)] })
    : () => logged(writer, stmt, plain);
  if (facts.logged === 'always') return read();
  const isObject = (atom: Atom): t.Expression => binary('===', unary('typeof', value(atom)), literal('object'));
  const test = facts.logged === 'exposed' ? member(member(local('sweep'), 'replay'), 'logs') : stmt.args.map(isObject).reduce((either, next) => binary('|', either, next));
  return conditional(test, read(), plain());
}
