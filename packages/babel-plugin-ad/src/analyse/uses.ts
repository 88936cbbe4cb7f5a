import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';
import { functionsOf } from '../ir/walk.ts';
import { hasAdjoint } from '../rules/formulas.ts';

function passesOn({ op, results, facts }: Stmt, index: number): boolean {
  if (op === 'loop') return hasAdjoint(results[index]);
  return op === 'invoke' || op === 'replay' || (!!facts?.active && (op === 'prim' || op === 'make' || (op === 'store' && index === 2)));
}

/** Where each number with a derivative passes it on, and how blocks and statements nest. */
export class Uses {
  readonly #users = new Map<Atom, (Stmt | Block)[]>();
  /** Only blocks, and the statements that have blocks or pass on a derivative, have entries. */
  readonly #parents = new Map<Stmt | Block, Stmt | Block>();

  constructor(root: Fn) {
    for (const fn of functionsOf(root)) this.#visit(fn.block, undefined);
  }

  of(atom: Atom): (Stmt | Block)[] {
    return this.#users.get(atom) ?? [];
  }

  /** For each use inside `block`, the statement of `block` that holds it, or `block` itself for a yield. */
  within(atom: Atom, block: Block): (Stmt | Block)[] {
    return this.of(atom).flatMap((user) => {
      let inner: Stmt | Block | undefined = user;
      while (inner && inner !== block && this.#parents.get(inner) !== block) inner = this.#parents.get(inner);
      return inner ?? [];
    });
  }

  #note(atom: Atom, user: Stmt | Block, block: Block): void {
    if (!hasAdjoint(atom)) return;
    if (!this.#users.get(atom)?.push(user)) this.#users.set(atom, [user]);
    if (user !== block) this.#parents.set(user, block);
  }

  #visit(block: Block, owner: Stmt | undefined): void {
    const { body, yields } = block, isHead = owner?.op === 'loop' && owner.blocks[0] === block;
    for (let i = 0; !isHead && i < yields.length; i++) if (!owner || owner.op === 'replay' || hasAdjoint(owner.results[i])) this.#note(yields[i], block, block);
    for (const stmt of body) for (let i = 0; i < stmt.args.length; i++) if (passesOn(stmt, i)) this.#note(stmt.args[i], stmt, block);
    for (const stmt of body) {
      for (const inner of stmt.blocks) {
        this.#parents.set(stmt, block).set(inner, stmt);
        this.#visit(inner, stmt);
      }
    }
  }
}
