// Makes the operands of differentiated arithmetic numbers, so that no derivative hides in text or behind `valueOf`.
import { Builder, constant } from '../ir/build.ts';
import { mayConvert } from '../ir/effects.ts';
import { isOnly, mayBe, NUMBER, OBJECT } from '../ir/kinds.ts';
import type { Atom, Block, Fn, StmtOf } from '../ir/types.ts';
import { inferKinds } from '../optimise/infer-kinds.ts';
import { RULES } from '../rules/partials.ts';

const maskOf = (atom: Atom): Atom => constant((atom.type === 'var' && atom.active?.number) || -1);

export function checkOperands(fn: Fn): void {
  const numbers = new Map<Atom, Atom>();

  function operand(b: Builder, { name, facts }: StmtOf<'prim'>, arg: Atom, own: Atom[]): Atom {
    const active = arg.type === 'var' ? arg.active : undefined;
    if (isOnly(arg, NUMBER)) return arg;
    // A sum may be meant as text, and is checked when it is next used as a number.
    if (name === '+' || !facts!.active) {
      if (active?.shadow && mayBe(arg, OBJECT)) b.native('checkPrimitive', arg, maskOf(arg));
      return arg;
    }
    if (!numbers.has(arg) || facts!.converts) {
      const number = active ? b.prim('number', arg, maskOf(arg)) : b.prim('plus', arg);
      number.name = arg.type === 'var' ? arg.name : '';
      if (active?.number) number.active = { ...active, shadow: false, lookup: false };
      b.body.at(-1)!.facts = { active: !!active?.number, converts: facts!.converts };
      numbers.set(arg, number);
      own.push(arg);
    }
    return numbers.get(arg)!;
  }

  function visit(block: Block): void {
    const b = new Builder(fn.site), own: Atom[] = [];
    for (const stmt of block.body) {
      b.site = stmt.site;
      stmt.blocks.forEach(visit);
      if (stmt.op === 'prim' && stmt.facts?.useful && Object.hasOwn(RULES, stmt.name) && stmt.name !== 'orZero' && stmt.name !== 'number') {
        stmt.args = stmt.args.map((arg) => operand(b, stmt, arg, own));
      }
      if (stmt.op === 'prim' && stmt.facts?.converts && !mayConvert(stmt)) stmt.facts = { ...stmt.facts, converts: false };
      b.body.push(stmt);
    }
    block.body = b.body;
    for (const atom of own) numbers.delete(atom);
  }
  visit(fn.block);
  inferKinds(fn);
}
