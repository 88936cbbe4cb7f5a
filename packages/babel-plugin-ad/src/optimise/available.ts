// The values that earlier statements have already computed or stored, as a walk goes through a function.
import { FALSE, NULL } from '../ir/build.ts';
import { clobbers, isPlainLoad, isPure, mayConvert, writesMemory } from '../ir/effects.ts';
import { kindOf, OBJECT } from '../ir/kinds.ts';
import type { Atom, Block, Stmt } from '../ir/types.ts';
import { forEachStmt } from '../ir/walk.ts';

const ids = new WeakMap<object, number>();
let lastId = 0;

const idOf = (object: object): number => ids.get(object) ?? (ids.set(object, ++lastId), lastId);

function keyOfAtom(atom: Atom): string | number {
  if (atom.type === 'var') return atom.id;
  if (atom.type === 'static') return `@${idOf(atom.entity)}`;
  return typeof atom.value === 'string' ? JSON.stringify(atom.value) : Object.is(atom.value, -0) ? '#-0' : `#${typeof atom.value}${atom.value}`;
}

/** Equal for operations that give equal results from the same memory. */
export function keyOfOperation(name: string, args: Atom[]): string {
  let key = name;
  for (const arg of args) key += ` ${keyOfAtom(arg)}`;
  return key;
}

const keyOfStmt = (stmt: Stmt): string =>
  stmt.op === 'load' || stmt.op === 'store' ? keyOfOperation(typeof stmt.via === 'string' ? stmt.via : '.', stmt.args.slice(0, 2)) : keyOfOperation((stmt as { name: string }).name, stmt.args);

/** More than this many remembered reads would make a long function slow to compile. */
const MOST_READS = 200;

export class Available {
  #pure = new Map<string, Atom>();
  #reads = new Map<string, [read: Stmt, value: Atom]>();
  #key: string | undefined;
  /** The keys of operators whose operands a call could change. */
  #conversions: string[] = [];
  /** The keys that each open block has added. */
  #scopes: string[][] = [[]];
  readonly #followsMemory: boolean;

  constructor(followsMemory: boolean) {
    this.#followsMemory = followsMemory;
  }

  within<Result>(visit: () => Result): Result {
    this.#scopes.push([]);
    const result = visit();
    for (const key of this.#scopes.pop()!) if (!this.#pure.delete(key)) this.#reads.delete(key);
    return result;
  }

  find(stmt: Stmt): Atom | undefined {
    this.#key = undefined;
    if (mayConvert(stmt) && stmt.args.some((arg) => kindOf(arg) === OBJECT)) return undefined;
    return isPure(stmt) ? this.#pure.get((this.#key = keyOfStmt(stmt))) : this.#isRead(stmt) ? this.#reads.get(keyOfStmt(stmt))?.[1] : undefined;
  }

  /** Follows `find` of the same statement. */
  add(stmt: Stmt): void {
    if (writesMemory(stmt)) this.#forget(stmt);
    if (mayConvert(stmt)) this.#conversions.push(this.#key ?? keyOfStmt(stmt));
    if ((stmt.op === 'load' || stmt.op === 'store') && !stmt.optional && !stmt.facts) this.#know(keyOfOperation('==', [stmt.args[0], NULL]), FALSE);
    if (!isPure(stmt) && !this.#isRead(stmt)) return;
    const key = this.#key ?? keyOfStmt(stmt);
    if (isPure(stmt)) return this.#know(key, stmt.results[0]);
    this.#scopes.at(-1)!.push(key);
    this.#reads.set(key, [stmt, stmt.results[0]]);
    if (this.#reads.size > MOST_READS) this.#reads.delete(this.#reads.keys().next().value!);
  }

  /** A later iteration starts after every write in the loop. */
  enterLoop(blocks: Block[]): void {
    for (const block of this.#reads.size || this.#conversions.length ? blocks : []) forEachStmt(block, (stmt) => { if (writesMemory(stmt)) this.#forget(stmt); });
  }

  #know(key: string, value: Atom): void {
    if (this.#pure.has(key)) return;
    this.#scopes.at(-1)!.push(key);
    this.#pure.set(key, value);
  }

  /** Reads are shared only once the analysis has seen them, since until then a getter may hide behind any. */
  #isRead(stmt: Stmt): boolean {
    return this.#followsMemory && !!stmt.facts?.objects && (stmt.op === 'load' ? isPlainLoad(stmt) : stmt.op === 'native' && stmt.name === 'count');
  }

  #forget(write: Stmt): void {
    if (write.op === 'invoke' || (write.op === 'call' && !write.behaviour)) for (const key of this.#conversions.splice(0)) this.#pure.delete(key);
    for (const [key, [read]] of this.#reads) if (clobbers(write, read)) this.#reads.delete(key);
  }
}
