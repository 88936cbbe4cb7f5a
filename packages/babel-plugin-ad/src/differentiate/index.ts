import { stableReads } from '../analyse/stability.ts';
import { isLinked, unfoldCheckpoints } from '../checkpoint/unfold.ts';
import type { Fn, Stmt } from '../ir/types.ts';
import { validate } from '../ir/validate.ts';
import { copyProgram, functionsOf, rewriteStmts, someStmtUnder } from '../ir/walk.ts';
import { tidy } from '../optimise/index.ts';
import type { Program } from '../program.ts';
import { ruleOf } from '../rules/formulas.ts';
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
  // Only a singular rule, here or in a function linked at run time, can make the derivative of a finite value infinite.
  const isSingular = (stmt: Stmt): boolean => isLinked(stmt) || (stmt.op === 'prim' && !!stmt.facts?.active && ruleOf(stmt).growth === 'singular');
  const multiplication = !program.wrt || someStmtUnder(root.block, isSingular) ? 'times' : 'weigh', shadows = new Shadows(program, mode, multiplication);
  if (mode === 'tangent') return (shadows.run(), { tangent: root });
  const seeds = optimises ? planFusion(root, mode === 'gradient') : new Map(), fused = { has: (loop: Stmt) => seeds.has(loop) || loop.facts?.scaled !== undefined };
  unfoldCheckpoints(root, fused, mode === 'recording');
  shadows.run();
  // Anything may happen between a recording and its reverse sweep, so that reads nothing but the tape.
  const reverser = new Reverser(new Uses(root), seeds, !optimises ? undefined : mode === 'recording' ? new Set() : stableReads(root, fused), multiplication);
  if (mode === 'recording') return { forward: root, reverse: reverser.reverseOf(root) };
  reverser.appendReverse(root);
  root.block.yields.length = 1;
  return { gradient: root };
}

export function differentiate(program: Program, mode: Mode, optimises: boolean): Kernels {
  const kernels = transform({ ...program, root: copyProgram(program.root) }, mode, optimises);
  for (const kernel of Object.values(kernels)) {
    // Code that ends in a throw is never reversed, so its replays are still where they were put.
    for (const { block } of mode === 'tangent' ? [] : functionsOf(kernel)) rewriteStmts(block, ({ op }) => (op === 'replay' ? [] : undefined));
    for (const fn of functionsOf(kernel)) tidy(fn, !program.wrt);
    if (!optimises) validate(kernel);
  }
  return kernels;
}
