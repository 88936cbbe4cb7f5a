import type { Analysis } from '../analyse/analysis.ts';
import type { Fn } from '../ir/types.ts';
import type { Functions } from '../library.ts';
import type { Scope } from '../modules/scope.ts';
import { Callbacks } from './callbacks.ts';
import { expand } from './expand.ts';
import { settle } from './settle.ts';

/** The rounds after which guesses no longer wait to learn more of their receivers. */
const PATIENCE = 4;

/** Guesses at calls and settles them, until none is open. `analysed` optimises the functions that it is given, and analyses the program again. */
export function resolveAll(first: Analysis, library: Functions, scope: Scope, scalar: boolean, analysed: (changed: Fn[]) => Analysis): Analysis {
  const callbacks = new Callbacks();
  for (let round = 0, analysis = first; ; round++) {
    const guess = (bold: boolean): Fn[] | undefined => expand(analysis, library, scope, callbacks, bold);
    const changed = (round < PATIENCE ? guess(false) : undefined) ?? guess(true) ?? settle(analysis, scalar);
    if (!changed) return analysis;
    analysis = analysed(changed);
  }
}
