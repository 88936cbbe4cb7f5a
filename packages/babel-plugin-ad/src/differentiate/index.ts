import { stableReads } from '../analyse/stability.ts';
import type { Fn } from '../ir/types.ts';
import { validate } from '../ir/validate.ts';
import { copyProgram, functionsOf } from '../ir/walk.ts';
import { tidy } from '../optimise/index.ts';
import type { Program } from '../program.ts';
import { planFusion } from './fusion.ts';
import { checkOperands } from './operands.ts';
import { Reverser } from './reverse.ts';
import { type Mode, Shadows } from './shadows.ts';
import { Uses } from './uses.ts';

/** The functions of one mode, under the names that the runtime calls them by. */
export type Kernels = Partial<Record<'tangent' | 'forward' | 'reverse' | 'gradient', Fn>>;

function transform(program: Program, mode: Mode, optimises: boolean): Kernels {
  const { root } = program;
  for (const fn of functionsOf(root)) if (fn.active) checkOperands(fn);
  new Shadows(program, mode).run();
  if (mode === 'tangent') return { tangent: root };
  const uses = new Uses(root);
  // Anything may happen between a recording and its reverse sweep, so that reads nothing but the tape.
  if (mode === 'recording') return { forward: root, reverse: new Reverser(uses, new Map(), optimises ? new Set() : undefined).reverseOf(root) };
  const fused = optimises ? planFusion(root, uses) : new Map();
  new Reverser(uses, fused, optimises ? stableReads(root, fused) : undefined).appendReverse(root);
  root.block.yields.length = 1;
  return { gradient: root };
}

export function differentiate(program: Program, mode: Mode, optimises: boolean): Kernels {
  const kernels = transform({ ...program, root: copyProgram(program.root) }, mode, optimises);
  for (const kernel of Object.values(kernels)) {
    functionsOf(kernel).forEach(tidy);
    validate(kernel);
  }
  return kernels;
}
