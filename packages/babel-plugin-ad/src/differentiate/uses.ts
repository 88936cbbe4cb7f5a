import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';
import { forEachBlock, functionsOf } from '../ir/walk.ts';
import { hasAdjoint } from '../rules/formulas.ts';

/** Where each number with a derivative passes it on, and how blocks and statements nest. */
export class Uses {
  readonly #users = new Map<Atom, (Stmt | Block)[]>();
  readonly #parents = new Map<Stmt | Block, Stmt | Block>();

  constructor(root: Fn) {
    const note = (atoms: Atom[], user: Stmt | Block): void => {
      for (const atom of atoms) if (hasAdjoint(atom)) (this.#users.get(atom) ?? this.#users.set(atom, []).get(atom)!).push(user);
    };
    for (const fn of functionsOf(root)) {
      forEachBlock(fn.block, (block) => {
        const owner = this.#parents.get(block) as Stmt | undefined, isHead = owner?.op === 'loop' && owner.blocks[0] === block;
        if (!isHead) note(owner && owner.op !== 'replay' ? block.yields.filter((_, i) => hasAdjoint(owner.results[i])) : block.yields, block);
        for (const stmt of block.body) {
          this.#parents.set(stmt, block);
          for (const inner of stmt.blocks) this.#parents.set(inner, stmt);
          if (stmt.op === 'loop') note(stmt.args.filter((_, i) => hasAdjoint(stmt.results[i])), stmt);
          else if (stmt.op === 'invoke' || stmt.op === 'replay' || (stmt.facts?.active && (stmt.op === 'prim' || stmt.op === 'make'))) note(stmt.args, stmt);
          else if (stmt.op === 'store' && stmt.facts?.active) note(stmt.args.slice(2), stmt);
        }
      });
    }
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
}
