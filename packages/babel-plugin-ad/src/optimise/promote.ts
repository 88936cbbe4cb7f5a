// Replaces cells, and objects that are only ever read and written by name, with plain variables.
import { constant, newVar, UNDEFINED } from '../ir/build.ts';
import type { Atom, Block, Fn, Stmt, StmtOf } from '../ir/types.ts';
import { forEachStmt, forEachUse } from '../ir/walk.ts';
import { atomOf } from '../lower/variables.ts';
import { inherited } from '../modules/classes.ts';

/** One field of one promoted object. */
interface Slot {
  name: string;
  value: Atom;
  /** How deep in branches and loops its object is made. */
  depth: number;
}

const keyIn = ({ args: [, key] }: Stmt): string | undefined => (key?.type === 'const' ? String(key.value) : undefined);

/** What a field reads as before it is assigned, if that is known. */
function unassigned({ of }: StmtOf<'make'>, key: string): Atom | undefined {
  const found = of && inherited(of, key);
  return found ? found.method && atomOf(found.method) : of && key === 'constructor' ? atomOf(of) : key in Object.prototype ? undefined : UNDEFINED;
}

function isFieldAccess(make: StmtOf<'make'>, user: Stmt | Block): boolean {
  if (!('op' in user) || user.args.lastIndexOf(make.results[0]) !== 0) return false;
  if (user.op === 'native') return user.name === 'count' && make.shape === 'array';
  const key = keyIn(user);
  if ((user.op !== 'load' && user.op !== 'store') || key === undefined || typeof user.via === 'string') return false;
  if (make.keys.includes(key)) return true;
  if (make.shape === 'array') return user.op === 'load' && /^(\d+|length)$/.test(key);
  return make.shape !== 'closure' && !!unassigned(make, key);
}

function promotable(fn: Fn, objectsToo: boolean): Map<Atom, StmtOf<'make'>> {
  const makes = new Map<Atom, StmtOf<'make'>>();
  forEachStmt(fn.block, (stmt) => { if (stmt.op === 'make' && (objectsToo || stmt.shape === 'cell')) makes.set(stmt.results[0], stmt); });
  if (makes.size) forEachUse(fn.block, (variable, user) => { if (makes.has(variable) && !isFieldAccess(makes.get(variable)!, user)) makes.delete(variable); });
  return makes;
}

export function promote(fn: Fn, objectsToo: boolean): boolean {
  const makes = promotable(fn, objectsToo);
  if (!makes.size) return false;
  const slots = new Map<Atom, Map<string, Slot>>(), depths = new Map<Atom, number>(), written = new Map<Stmt, Set<Slot>>();
  function slotOf(object: Atom, key: string): Slot {
    const fields = slots.get(object) ?? slots.set(object, new Map()).get(object)!, make = makes.get(object)!;
    const name = make.shape === 'cell' ? make.results[0].name : /^[a-z]\w*$/i.test(key) ? key : '';
    return fields.get(key) ?? fields.set(key, { name, value: unassigned(make, key) ?? UNDEFINED, depth: depths.get(object)! }).get(key)!;
  }
  function findWrites({ body }: Block, around: Stmt[]): void {
    for (const stmt of body) {
      if (makes.has(stmt.results[0])) depths.set(stmt.results[0], around.length);
      if (stmt.op === 'store' && makes.has(stmt.args[0])) {
        const slot = slotOf(stmt.args[0], keyIn(stmt)!);
        for (let i = around.length - 1; i >= slot.depth && !written.get(around[i])!.has(slot); i--) written.get(around[i])!.add(slot);
      }
      if (stmt.blocks.length) written.set(stmt, new Set());
      for (const block of stmt.blocks) findWrites(block, [...around, stmt]);
    }
  }
  findWrites(fn.block, []);

  const replaced = new Map<Atom, Atom>(), use = (atom: Atom): Atom => replaced.get(atom) ?? atom;
  function merge(stmt: Stmt): void {
    const changing = [...written.get(stmt)!], current = (): Atom[] => changing.map(({ value }) => value);
    const become = (values: Atom[]): void => changing.forEach((slot, i) => { slot.value = values[i]; });
    const fresh = () => changing.map(({ name }) => newVar(name)), before = current(), results = fresh(), params = stmt.op === 'loop' ? fresh() : undefined;
    if (params) stmt.args = [...stmt.args, ...before];
    if (params) stmt.blocks[0].params = [...stmt.blocks[0].params, ...params];
    stmt.blocks.forEach((block, i) => {
      become(params ?? before);
      rewrite(block);
      if (!params || i === 1) block.yields.push(...current());
    });
    stmt.results = [...stmt.results, ...results];
    become(results);
  }
  function rewrite(block: Block): void {
    block.body = block.body.filter((stmt) => {
      const make = makes.get(stmt.args[0]), [result] = stmt.results, args = (stmt.args = stmt.args.map(use));
      if (stmt.blocks.length) merge(stmt);
      else if (stmt.op === 'make' && makes.has(result)) stmt.keys.forEach((key, i) => { slotOf(result, key).value = args[i]; });
      else if (make && stmt.op === 'store') slotOf(args[0], keyIn(stmt)!).value = args[2];
      else if (make) replaced.set(result, make.shape === 'array' && (keyIn(stmt) ?? 'length') === 'length' ? constant(make.keys.length) : slotOf(args[0], keyIn(stmt)!).value);
      return !make && !makes.has(result);
    });
    block.yields = block.yields.map(use);
  }
  rewrite(fn.block);
  return true;
}
