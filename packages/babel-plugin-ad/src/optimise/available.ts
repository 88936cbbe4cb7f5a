// The values that earlier statements have already computed or stored, as a walk goes through a function.
import { type Application, Applications } from '../ir/applications.ts';
import { FALSE, NULL } from '../ir/build.ts';
import { clobbers, isPlainLoad, isPure, mayConvert, writesMemory } from '../ir/effects.ts';
import { kindOf, OBJECT } from '../ir/kinds.ts';
import type { Atom, Block, Stmt } from '../ir/types.ts';
import { forEachStmt } from '../ir/walk.ts';

/** More than this many remembered reads would make a long function slow to compile. */
const MOST_READS = 200;

const isObject = (atom: Atom): boolean => kindOf(atom) === OBJECT;

export class Available {
  readonly #applications = new Applications();
  /** The statement of each read whose value is known, oldest first. */
  readonly #reads = new Map<Application, Stmt>();
  /** The operators whose operands a call could change. */
  readonly #conversions: Application[] = [];
  /** What the open blocks have added, in order. */
  readonly #added: Application[] = [];
  readonly #followsMemory: boolean;
  /** Of the statement that `find` was last given: what it computes, if that can be shared, and whether it may convert an object. */
  #found: Application | undefined;
  #converts = false;

  constructor(followsMemory: boolean) {
    this.#followsMemory = followsMemory;
  }

  /** Starts a block, and returns what `leave` takes at its end. */
  enter(): number {
    return this.#added.length;
  }

  leave(mark: number): void {
    while (this.#added.length > mark) this.#drop(this.#added.pop()!);
  }

  find(stmt: Stmt): Atom | undefined {
    this.#converts = mayConvert(stmt);
    this.#found = isPure(stmt) || this.#isRead(stmt) ? this.#applicationOf(stmt) : undefined;
    return this.#converts && stmt.args.some(isObject) ? undefined : this.#found?.value;
  }

  /** Follows `find` of the same statement. */
  add(stmt: Stmt): void {
    const found = this.#found;
    if (writesMemory(stmt)) this.#forget(stmt);
    if (this.#converts) this.#conversions.push(found ?? this.#applicationOf(stmt));
    if ((stmt.op === 'load' || stmt.op === 'store') && !stmt.optional && !stmt.facts) this.#know(this.#applications.of('==', [stmt.args[0], NULL]), FALSE);
    if (!found) return;
    this.#know(found, stmt.results[0]);
    if (isPure(stmt)) return;
    this.#reads.set(found, stmt);
    if (this.#reads.size > MOST_READS) this.#drop(this.#reads.keys().next().value!);
  }

  /** A later iteration starts after every write in the loop. */
  enterLoop(blocks: Block[]): void {
    for (const block of this.#reads.size || this.#conversions.length ? blocks : []) forEachStmt(block, (stmt) => { if (writesMemory(stmt)) this.#forget(stmt); });
  }

  #applicationOf(stmt: Stmt): Application {
    return this.#applications.of(stmt.op !== 'load' ? (stmt as { name: string }).name : typeof stmt.via === 'string' ? stmt.via : '.', stmt.args);
  }

  #know(application: Application, value: Atom): void {
    if (application.value) return;
    this.#added.push(application);
    application.value = value;
  }

  #drop(application: Application): void {
    application.value = undefined;
    if (this.#reads.size) this.#reads.delete(application);
  }

  /** Reads are shared only once the analysis has seen them, since until then a getter may hide behind any. */
  #isRead(stmt: Stmt): boolean {
    return this.#followsMemory && !!stmt.facts?.objects && (stmt.op === 'load' ? isPlainLoad(stmt) : stmt.op === 'native' && stmt.name === 'count');
  }

  #forget(write: Stmt): void {
    if (write.op === 'invoke' || (write.op === 'call' && !write.behaviour)) for (const conversion of this.#conversions.splice(0)) this.#drop(conversion);
    for (const [application, read] of this.#reads) if (clobbers(write, read)) this.#drop(application);
  }
}
