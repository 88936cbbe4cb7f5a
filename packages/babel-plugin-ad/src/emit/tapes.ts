// The code of pushes and pops. A function keeps the tapes and their heights in locals, and hands them over around calls.
import type * as t from '@babel/types';
import { BOOLEAN, INTEGER, NUMBER } from '../ir/kinds.ts';
import type { Block, StmtOf } from '../ir/types.ts';
import { forEachStmt } from '../ir/walk.ts';
import { assign, binary, call, conditional, declare, literal, member, statement, when } from './nodes.ts';
import type { Writer } from './operations.ts';

const isNumeric = (kind: number): boolean => kind === BOOLEAN || (kind & ~NUMBER) === 0;

/** The fields of the sweep for each tape: its storage and its height. */
const NUMBERS = ['numbers', 'top'], OBJECTS = ['objects', 'count'];

export class Tapes {
  readonly #writer: Writer;
  readonly #used = new Set<string[]>();

  constructor(writer: Writer, block: Block) {
    this.#writer = writer;
    forEachStmt(block, (stmt) => { if (stmt.op === 'push' || stmt.op === 'pop') for (const kind of stmt.kinds) this.#used.add(isNumeric(kind) ? NUMBERS : OBJECTS); });
  }

  open(): t.Statement[] {
    return [...this.#used].map((fields) => declare('let', ...fields.map((field): [t.Identifier, t.Expression] => [this.#writer.local(field) as t.Identifier, this.#field(field)])));
  }

  save(): t.Statement[] {
    return [...this.#used].map(([, height]) => statement(assign(this.#field(height), this.#writer.local(height))));
  }

  restore(): t.Statement[] {
    return [...this.#used].flat().filter((field) => field !== 'objects').map((field) => statement(assign(this.#writer.local(field), this.#field(field))));
  }

  push({ args, kinds }: StmtOf<'push' | 'pop'>): t.Statement[] {
    const { local, value, references } = this.#writer, count = kinds.filter(isNumeric).length, end = (): t.Expression => binary('+', local('top'), literal(count));
    const grow = (): t.Statement => statement(assign(local('numbers'), call(references.additions.helper('grow'), local('sweep'), end())));
    const stores = this.#slots(kinds).map((slot, i) => statement(assign(slot, kinds[i] === BOOLEAN ? conditional(value(args[i]), literal(1), literal(0)) : value(args[i]))));
    const others = kinds.length - count, isDue = (): t.Expression => binary('>=', binary('&', local('count'), literal(0xffff)), literal(0x10000 - others));
    const check = others ? [when(isDue(), statement(call(references.additions.helper('checkRoom'), local('count'))))] : [];
    return [...(count ? [when(binary('>', end(), member(local('numbers'), 'length')), grow())] : []), ...check, ...stores, ...this.#move(kinds, '+=')];
  }

  pop({ results, kinds }: StmtOf<'push' | 'pop'>): t.Statement[] {
    const { local, value } = this.#writer, small = (): t.Expression => binary('|', local('scratch'), literal(0));
    // V8 only counts and indexes with machine integers if it has seen nothing else.
    const read = (slot: t.Expression, kind: number): t.Expression =>
      kind === BOOLEAN ? binary('!==', slot, literal(0)) : kind === INTEGER ? conditional(binary('===', assign(local('scratch'), slot), small()), small(), local('scratch')) : slot;
    return [...this.#move(kinds, '-='), declare('const', ...this.#slots(kinds).map((slot, i): [t.Identifier, t.Expression] => [value(results[i]) as t.Identifier, read(slot, kinds[i])]))];
  }

  #field(name: string): t.Expression {
    return member(this.#writer.local('sweep'), name);
  }

  #slots(kinds: number[]): t.Expression[] {
    const { local } = this.#writer, offsets = new Map([[NUMBERS, 0], [OBJECTS, 0]]);
    return kinds.map((kind) => {
      const tape = isNumeric(kind) ? NUMBERS : OBJECTS, offset = offsets.get(tape)!;
      offsets.set(tape, offset + 1);
      return member(local(tape[0]), offset ? binary('+', local(tape[1]), literal(offset)) : local(tape[1]));
    });
  }

  #move(kinds: number[], operator: string): t.Statement[] {
    const numbers = kinds.filter(isNumeric).length, counts: [string, number][] = [['top', numbers], ['count', kinds.length - numbers]];
    return counts.filter(([, count]) => count).map(([height, count]) => statement(assign(this.#writer.local(height), literal(count), operator)));
  }
}
