import type { Block, Fn } from '../ir/types.ts';
import { sizeOf } from '../ir/walk.ts';
import type { Functions } from '../library.ts';
import { removeDeadCode } from './dead-code.ts';
import { hoistShadows } from './hoist.ts';
import { inferKinds } from './infer-kinds.ts';
import { promote } from './promote.ts';
import { simplify } from './simplify.ts';

const MOST_ROUNDS = 12;

/** V8 does not optimise a function of more statements than about this, so neither is it worth our while. */
const LARGEST_OPTIMISED = 8000;

/** Resolves calls and simplifies, until nothing more comes of it. Functions of any size are inlined while `fn` stays under `room` statements. */
export function optimise(fn: Fn, library: Functions, room = 0): void {
  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    changed = simplify(fn, library, room) && round === 0;
    removeDeadCode(fn);
    changed = promote(fn, library.optimises) || changed;
    inferKinds(fn);
  }
}

/** Calls the runtime for guarded products, which are long when written out, except in loops that V8 will optimise. */
function abbreviate({ body }: Block, inLoopsToo: boolean): void {
  for (const stmt of body) {
    if (stmt.op === 'prim' && stmt.name === 'times') stmt.name = 'timesCalled';
    for (const block of stmt.op !== 'loop' || inLoopsToo ? stmt.blocks : []) abbreviate(block, inLoopsToo);
  }
}

/** What is still worth doing to a derivative. */
export function tidy(fn: Fn, isCompanion: boolean): void {
  const isHuge = sizeOf(fn.block) > LARGEST_OPTIMISED;
  hoistShadows(fn);
  if (!isHuge) {
    inferKinds(fn);
    simplify(fn);
  }
  removeDeadCode(fn);
  if (isHuge || isCompanion) abbreviate(fn.block, isHuge);
}
