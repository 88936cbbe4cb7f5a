import type { Fn } from '../ir/types.ts';
import type { Functions } from '../library.ts';
import { removeDeadCode } from './dead-code.ts';
import { hoistShadows } from './hoist.ts';
import { inferKinds } from './infer-kinds.ts';
import { promote } from './promote.ts';
import { simplify } from './simplify.ts';

const MOST_ROUNDS = 12;

/** Resolves calls and simplifies, until nothing more comes of it. Functions of any size are inlined while `fn` stays under `room` statements. */
export function optimise(fn: Fn, library: Functions, room = 0): void {
  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    changed = simplify(fn, library, room) && round === 0;
    removeDeadCode(fn);
    changed = promote(fn, library.optimises) || changed;
    inferKinds(fn);
  }
}

/** What is still worth doing to a derivative. */
export function tidy(fn: Fn): void {
  inferKinds(fn);
  hoistShadows(fn);
  simplify(fn);
  removeDeadCode(fn);
}
