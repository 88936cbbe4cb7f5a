import { stableReads } from '../analyse/stability.ts';
import { Uses } from '../analyse/uses.ts';
import { deactivate, instrumentAll, isLinked, unfoldCheckpoints } from '../checkpoint/unfold.ts';
import { Builder } from '../ir/build.ts';
import type { Fn, Stmt, StmtOf } from '../ir/types.ts';
import { validate } from '../ir/validate.ts';
import { copyProgram, forEachStmtIn, functionsOf, rewriteStmts, sizeOf, someStmtUnder } from '../ir/walk.ts';
import type { Entity } from '../modules/entities.ts';
import type { Mode } from '../modules/runtime.ts';
import { tidy } from '../optimise/index.ts';
import type { Program } from '../program.ts';
import { ruleOf } from '../rules/formulas.ts';
import { asProgram } from './compose.ts';
import { isFused, planFusion } from './fusion.ts';
import { type Callees, plainHostedCall } from './linked.ts';
import { checkOperands } from './operands.ts';
import { Reverser } from './reverse.ts';
import { type Settings, Shadows } from './shadows.ts';
import type { Multiplication } from './terms.ts';
import { bringRules } from './traced.ts';

/** The functions of one mode, under the names that the runtime calls them by. */
export type Kernels = Partial<Record<Exclude<Mode, 'recording'> | 'forward' | 'reverse', Fn>>;

/** The other programs that a derivative may need. */
export interface Programs {
  optimises: boolean;
  analysed(root: Fn, like: Program): Program;
  ofRule(ruled: Entity): Program | undefined;
}

/** The directions of the vector mode. Beyond this many statements in all, V8 would not optimise them. */
const LANES = 8, MOST_FOR_LANES = 400;

function multiplicationFor({ root, wrt }: Program): Multiplication {
  // Only a singular rule, here or in a function linked at run time, can make the derivative of a finite value infinite.
  const isSingular = (stmt: Stmt): boolean => isLinked(stmt) || (stmt.op === 'native' && stmt.name === 'planSolve')
    || (stmt.op === 'prim' && !!stmt.facts?.active && ruleOf(stmt).growth === 'singular');
  return !wrt || someStmtUnder(root.block, isSingular) ? 'times' : 'weigh';
}

/** Makes the kernels of one program. */
export class Differentiator {
  readonly #program: Program;
  readonly #programs: Programs;
  readonly #callbacks = new Map<Fn, Map<string, Fn>>();
  readonly #rules: Map<Entity, Fn | undefined>;
  readonly #callees: Callees = { callback: (call, variant) => this.#callback(call, variant), rule: (ruled) => this.#rule(ruled) };

  constructor(program: Program, programs: Programs, rules = new Map<Entity, Fn | undefined>()) {
    this.#program = program;
    this.#programs = programs;
    this.#rules = rules;
  }

  /** A mode that does not suit the program gives no kernel, or the trace in its place. */
  kernels(mode: Mode): Kernels {
    if (mode === 'curvature') return this.#curvature() ?? this.kernels('trace');
    if (mode === 'lanes' && !this.#suitsLanes()) return {};
    const root = this.#copy(this.#program.root);
    if (mode === 'gradient' || mode === 'recording') return this.#adjoint(root, mode);
    if (mode === 'trace' || mode === 'watch') this.#trace(root, {});
    else this.#tangent(root, mode === 'lanes' ? LANES : 1);
    return { [mode]: this.#finished(root, true) };
  }

  #copy(fn: Fn): Fn {
    const root = copyProgram(fn);
    for (const inner of functionsOf(root)) if (inner.active) checkOperands(inner);
    return root;
  }

  #shadows(root: Fn, settings: Pick<Settings, 'mode'> & Partial<Settings>, program = this.#program): void {
    new Shadows({ ...program, root }, { multiplication: multiplicationFor({ ...program, root }), callees: this.#callees, ...settings }).run();
  }

  /** Each direction adds its own twins, right after each statement. So the last to be added comes first, and finds the partials for all. */
  #tangent(root: Fn, lanes: number): void {
    const partials = new Map();
    for (let lane = 1; lane <= lanes; lane++) {
      // A load or store still names the cell that the direction before found for it.
      if (lane > 1) forEachStmtIn(root, (stmt) => { stmt.shadow = stmt.slot = undefined; });
      this.#shadows(root, { mode: 'tangent', shared: lanes > 1 ? { partials, isLast: lane === lanes } : undefined });
    }
  }

  #trace(root: Fn, settings: Partial<Settings>): void {
    this.#shadows(root, { mode: 'trace', ...settings }, settings.isCallback ? { ...this.#program, exposes: true } : this.#program);
    bringRules(new Builder(root.site), root);
  }

  #suitsLanes(): boolean {
    const { root, wrt, repeatable, outsideActive, hosts } = this.#program, fns = functionsOf(root);
    return !!wrt && repeatable && !outsideActive && !hosts && !someStmtUnder(root.block, isLinked) && fns.every(({ block }) => sizeOf(block) <= MOST_FOR_LANES);
  }

  #adjoint(root: Fn, mode: 'gradient' | 'recording'): Kernels {
    const { optimises } = this.#programs, multiplication = multiplicationFor({ ...this.#program, root });
    const seeds = optimises ? planFusion(root, mode === 'gradient') : new Map(), fused = { has: (loop: Stmt) => isFused(loop, seeds) };
    unfoldCheckpoints(root, fused, mode === 'recording');
    this.#shadows(root, { mode, multiplication });
    // Anything may happen between a recording and its reverse sweep, so that reads nothing but the tape.
    const reverser = new Reverser(new Uses(root), seeds, !optimises ? undefined : mode === 'recording' ? new Set() : stableReads(root, fused), multiplication);
    if (mode === 'recording') {
      const reverse = reverser.reverseOf(root);
      return { forward: this.#finished(root, true), reverse: this.#finished(reverse) };
    }
    reverser.appendReverse(root);
    root.block.yields.length = 1;
    return { gradient: this.#finished(root, true) };
  }

  /** The Hessian times a direction is the gradient of the tangent along it. */
  #curvature(): Kernels | undefined {
    if (!this.#program.wrt || this.#program.hosts) return undefined;
    const root = this.#copy(this.#program.root);
    this.#tangent(root, 1);
    if (!asProgram(root)) return undefined;
    return { curvature: new Differentiator(this.#programs.analysed(root, this.#program), this.#programs).kernels('gradient').gradient };
  }

  #callback({ callback, host, facts }: StmtOf<'call'>, variant: 'trace' | 'plain'): Fn {
    const variants = this.#callbacks.get(callback!) ?? this.#callbacks.set(callback!, new Map()).get(callback!)!;
    // An iteration that is undone has a journal of its own, whichever sweep of a checkpointed loop it is in.
    const isUndone = variant === 'trace' && !!host!.undoes, stage = isUndone ? 'first' : facts?.stage === 'taped' ? 'advance' : facts?.stage, key = `${variant} ${stage}`;
    if (variants.has(key)) return variants.get(key)!;
    const root = this.#copy(callback!);
    variants.set(key, root);
    if (stage) instrumentAll(root, stage, isUndone);
    if (variant === 'trace') this.#trace(Object.assign(root, { active: true }), { isCallback: true });
    else for (const fn of functionsOf(root)) deactivate(Object.assign(fn, { active: false }).block, fn.block.params);
    return this.#finished(root);
  }

  #rule(ruled: Entity): Fn | undefined {
    if (this.#rules.has(ruled)) return this.#rules.get(ruled);
    const program = this.#programs.ofRule(ruled), inner = program && new Differentiator(program, this.#programs, this.#rules), root = inner && inner.#copy(program.root);
    this.#rules.set(ruled, root);
    if (root) inner.#trace(root, {});
    return root && inner.#finished(root);
  }

  /** A `root` gives the function's value. */
  #finished(kernel: Fn, isRoot = false): Fn {
    const { hosts, repeatable, wrt } = this.#program, { block } = kernel;
    if (isRoot && hosts && repeatable) {
      const b = new Builder(kernel.site);
      block.yields[0] = b.native('again', block.params[0], block.yields[0]);
      block.body.push(...b.body);
    }
    for (const fn of functionsOf(kernel)) {
      rewriteStmts(fn.block, (stmt) => {
        // Code that ends in a throw is never reversed, so its replays are still where they were put.
        if (stmt.op !== 'call' || !stmt.host) return stmt.op === 'replay' ? [] : undefined;
        const b = new Builder(stmt.site);
        plainHostedCall(b, stmt, this.#callees);
        return b.body;
      });
      tidy(fn, !wrt);
    }
    if (!this.#programs.optimises) validate(kernel);
    return kernel;
  }
}
