import { type Builder, constant, UNDEFINED } from '../ir/build.ts';
import type { Atom, Fn } from '../ir/types.ts';
import type { Library } from './context.ts';

/** The arguments of an `invoke` of `fn`, from those of a call. With `spread`, a list holds them from `start` on. */
export function adapt(b: Builder, library: Library, fn: Fn, [callee, receiver, ...args]: Atom[], spread = false, start = 0): Atom[] {
  const fixed = Array.from({ length: fn.arity }, (_, i) => (spread ? b.load(args[0], constant(start + i)) : args[i] ?? UNDEFINED));
  if (!fn.rest) return [callee, receiver, ...fixed];
  const skipped = start + fn.arity;
  const rest = !spread ? b.array(args.slice(skipped))
    : skipped ? b.invoke(library.prelude('spread.rest', false), [UNDEFINED, UNDEFINED, args[0], constant(skipped)])[0] : args[0];
  return [callee, receiver, ...fixed, rest];
}
