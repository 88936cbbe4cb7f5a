// From a function's source to a whole program whose calls are settled and whose activity is known.
import { annotate, type Summary } from './analyse/activity.ts';
import { Analysis, type Request } from './analyse/analysis.ts';
import { checkRefusals } from './analyse/refusals.ts';
import { checkDirectives } from './checkpoint/check.ts';
import type { Report } from './diagnostics/report.ts';
import type { Fn, Site } from './ir/types.ts';
import { validate } from './ir/validate.ts';
import { forEachStmt, ownFunctions } from './ir/walk.ts';
import type { Functions } from './library.ts';
import { rootOf } from './lower/root.ts';
import type { Entity } from './modules/entities.ts';
import type { Scope } from './modules/scope.ts';
import { optimise } from './optimise/index.ts';
import { resolveAll } from './resolve/index.ts';

/** Its root takes the frame of a call, `[callee, this, ...arguments]`. */
export interface Program extends Summary, Request {
  root: Fn;
  returnsNoObject: boolean;
}

/** The size up to which a root takes in whole functions. V8 does not optimise a function of many times this. */
const ROOM = 1000;

/** A program while it is being optimised and analysed in turn. */
class Draft {
  readonly #library: Functions;
  readonly #root: Fn;
  readonly #request: Request;
  /** Its own copies of the library's functions. */
  readonly #copies = new Map<Fn, Fn>();
  readonly #optimised = new Set<Fn>();

  constructor(library: Functions, root: Fn, request: Request) {
    this.#library = library;
    this.#root = root;
    this.#request = request;
  }

  /** Optimises the functions that have changed, and then any that those turn out to invoke. */
  analysed(changed: Fn[]): Analysis {
    const library = this.#library, root = this.#root, room = library.optimises && this.#request.wrt ? ROOM : 0;
    for (let waiting = changed; waiting.length;) {
      for (const fn of waiting) {
        optimise(fn, library, fn === root ? room : 0);
        this.#optimised.add(fn);
      }
      waiting = ownFunctions(root, this.#copies).filter((fn) => !this.#optimised.has(fn));
    }
    return new Analysis(root, this.#request);
  }

  /** Annotates it. What the facts then allow is worth one more round. */
  finished(first: Analysis): [Program, Analysis] {
    const root = this.#root, request = this.#request;
    let analysis = first, summary = annotate(first);
    if (this.#library.optimises && request.wrt && readsTwice(first)) summary = annotate((analysis = this.analysed(first.functions)));
    return [{ root, ...summary, ...request, returnsNoObject: !analysis.places(root.block.yields[0]).length }, analysis];
  }
}

export function programFor(library: Functions, target: Entity, request: Request, site: Site, scope: Scope, report: Report): Program | undefined {
  const root = rootOf(library, target, site, report);
  if (!root) return undefined;
  const draft = new Draft(library, root, request);
  const analysis = resolveAll(draft.analysed([root]), library, scope, request.scalar, (changed) => draft.analysed(changed));
  const [program, last] = draft.finished(analysis);
  checkRefusals(last, report);
  if (!library.optimises) validate(root);
  checkDirectives(program, report);
  return program;
}

/** A program that the compiler has made from `like`, so that its calls are settled already. */
export function analysedAgain(library: Functions, root: Fn, { wrt, scalar }: Program): Program {
  const draft = new Draft(library, root, { wrt, scalar });
  return draft.finished(draft.analysed([root]))[0];
}

/** Whether the facts could let two loads become one. */
function readsTwice({ root, functions }: Analysis): boolean {
  let loads = 0;
  for (const { block } of functions) forEachStmt(block, ({ op, args }) => { if (op === 'load' && args[0] !== root.block.params[0]) loads++; });
  return loads > 1;
}
