// A kind is a set of JavaScript types, as bits.
import { definitionOf } from '../modules/definitions.ts';
import { type Entity, globalPath } from '../modules/entities.ts';
import { mathArity } from '../rules/partials.ts';
import type { Atom } from './types.ts';

export const INTEGER = 1, FRACTION = 2, BOOLEAN = 4, STRING = 8, NULLISH = 16, OBJECT = 32, EXOTIC = 64;
export const NUMBER = INTEGER | FRACTION;
export const ANY = 127;

function kindOfEntity(entity: Entity): number {
  const path = globalPath(entity) ?? '', node = definitionOf(entity)?.node;
  if (/^(Math|Number)\.[A-Z]/.test(path)) return NUMBER;
  if (path.startsWith('Symbol.')) return EXOTIC;
  if (entity.kind === 'box' || mathArity(path) !== undefined || /Function|Class|Method|^(New|Array|Object)Expression$/.test(node?.type ?? '')) return OBJECT;
  return node?.type === 'BinaryExpression' || node?.type === 'UnaryExpression' ? ANY & ~OBJECT : ANY;
}

const kindsByEntity = new WeakMap<Entity, number>();

export function kindOf(atom: Atom): number {
  if (atom.type === 'var') return atom.kind;
  if (atom.type === 'static') return kindsByEntity.get(atom.entity) ?? kindsByEntity.set(atom.entity, kindOfEntity(atom.entity)).get(atom.entity)!;
  const { value, unset } = atom;
  switch (typeof value) {
    case 'number': return Number.isSafeInteger(value) && !Object.is(value, -0) ? INTEGER : FRACTION;
    case 'boolean': return BOOLEAN;
    case 'string': return STRING;
    case 'bigint': return EXOTIC;
    default: return unset ? 0 : NULLISH;
  }
}

export const isOnly = (atom: Atom, kind: number): boolean => (kindOf(atom) & ~kind) === 0;
export const mayBe = (atom: Atom, kind: number): boolean => (kindOf(atom) & kind) !== 0;

const TESTS = new Set(['<', '>', '<=', '>=', '==', '!=', '===', '!==', '!', 'instanceof']);
const BITWISE = new Set(['&', '|', '^', '~', '<<', '>>', '>>>', 'Math.imul', 'Math.clz32']);
const CLOSED = new Set(['+', '-', '*', 'negate', 'plus', 'Math.min', 'Math.max', 'Math.abs', 'step']);

/** What an operator's name says of its result. */
interface Traits {
  /** The kind that it has whatever the operands, or 0. */
  fixed: number;
  isBitwise: boolean;
  keepsIntegers: boolean;
  takesBigInts: boolean;
}

const traitsByName = new Map<string, Traits>();

const traitsOf = (name: string): Traits => traitsByName.get(name) ?? traitsByName.set(name, {
  fixed: TESTS.has(name) ? BOOLEAN : name === 'typeof' ? STRING : 0,
  isBitwise: BITWISE.has(name),
  keepsIntegers: CLOSED.has(name),
  takesBigInts: !/^(Math|plus|[nN]umber|withValue|times|weigh|orZero)/.test(name),
}).get(name)!;

/** The kind of an operator's result. An integer is exact, so that a counter can be run backward. */
export function primKind(name: string, args: Atom[]): number {
  const { fixed, isBitwise, keepsIntegers, takesBigInts } = traitsOf(name);
  if (fixed) return fixed;
  let all = 0, hasText = false, mayBeBig = takesBigInts;
  for (let i = 0; i < args.length; i++) {
    const kind = kindOf(args[i]);
    if (kind === 0) return 0;
    all |= kind;
    hasText ||= kind === STRING;
    if (!(kind & (EXOTIC | OBJECT)) && (i === 0 || name !== 'step')) mayBeBig = false;
  }
  if (hasText && name === '+') return STRING;
  const text = name === '+' && all & (STRING | OBJECT) ? STRING : 0;
  return (isBitwise || (keepsIntegers && (all & ~NULLISH) === INTEGER) ? INTEGER : NUMBER) | text | (mayBeBig ? EXOTIC : 0);
}
