// What statements do to memory, and so which may be moved, repeated or dropped.
import { BOOLEAN, isOnly, mayBe, NULLISH, NUMBER, OBJECT } from './kinds.ts';
import { NATIVES } from './natives.ts';
import type { Atom, Stmt } from './types.ts';

/** The field of an abstract object that all its elements share, and the one that stands for any key. */
export const ELEMENTS = '[]', ANY_KEY = '*';

/** Whether a number, a boolean, null or undefined is this key when it is used as one. */
const spellsPrimitive = (key: string): boolean => (key < 'a' ? `${+key}` === key : key === 'true' || key === 'false' || key === 'null' || key === 'undefined');

export function fieldOf(key: Atom): string {
  if (key.type === 'const' && typeof key.value === 'string') return spellsPrimitive(key.value) ? ELEMENTS : key.value;
  return isOnly(key, NUMBER | NULLISH | BOOLEAN) ? ELEMENTS : ANY_KEY;
}

export const fieldOfAccess = (stmt: Stmt & { op: 'load' | 'store' }): string =>
  stmt.via === 'entry' || stmt.via === 'key' ? ELEMENTS : fieldOf(stmt.args[1]);

/** A load that runs no code. Nobody puts getters on elements or on the length of a list. */
export const isPlainLoad = (stmt: Stmt): boolean =>
  stmt.op === 'load' && (!!stmt.plain || !!stmt.via || fieldOf(stmt.args[1]) === ELEMENTS);

const COMPARES_IDENTITY = new Set(['===', '!==', '!', 'typeof', 'instanceof']);

const mayBeObject = (atom: Atom): boolean => mayBe(atom, OBJECT);

/** An operator that may ask an object, such as a Date, for its value. */
export const mayConvert = (stmt: Stmt): boolean =>
  stmt.op === 'prim' && stmt.args.some(mayBeObject) && !COMPARES_IDENTITY.has(stmt.name) && !(stmt.name === '==' && isOnly(stmt.args[1], NULLISH));

/** Its result depends on its arguments alone. */
export const isPure = (stmt: Stmt): boolean => (stmt.op === 'prim' && !stmt.facts?.converts) || (stmt.op === 'native' && NATIVES[stmt.name].effect === 'pure');

export const readsMemory = (stmt: Stmt): boolean => stmt.op === 'load' || (stmt.op === 'native' && NATIVES[stmt.name].effect === 'reads');

const LASTING = new Set(['check', 'acts', 'writes']);

/** It can go if nothing uses its results. For `if` and `loop`, that is up to what is inside. */
export function isRemovable(stmt: Stmt): boolean {
  if (stmt.facts?.logged || stmt.facts?.born) return false;
  if (stmt.op === 'native') return !LASTING.has(NATIVES[stmt.name].effect);
  return stmt.op === 'prim' || stmt.op === 'make' || isPlainLoad(stmt);
}

export function writesMemory(stmt: Stmt): boolean {
  return stmt.op === 'store' || stmt.op === 'call' || stmt.op === 'invoke' || (stmt.op === 'native' && NATIVES[stmt.name].effect === 'writes');
}

/** The fields that a write to `field` could change. An element can change a length or a size, and a length can remove elements. */
export const fieldsChangedBy = (field: string): string[] => (field === ELEMENTS ? [field, 'length', 'size'] : field === 'length' ? [field, ELEMENTS] : [field]);

const fieldOfStmt = (stmt: Stmt): string => stmt.facts?.field ?? (stmt.op === 'load' || stmt.op === 'store' ? fieldOfAccess(stmt) : ANY_KEY);

/** Whether `write` could change what `read` gives. Without facts, any two objects may be one. */
export function clobbers(write: Stmt, read: Stmt): boolean {
  const written = write.facts?.objects, objects = read.facts?.objects;
  if (written && objects && !written.some((object) => objects.includes(object))) return false;
  const field = fieldOfStmt(write), wanted = fieldOfStmt(read), mayRunCode = write.op === 'store' && !write.plain && !write.via && field !== ELEMENTS;
  return mayRunCode || field === ANY_KEY || wanted === ANY_KEY || fieldsChangedBy(field).includes(wanted);
}
