// Puts guesses in front of the calls, loads and stores that an analysis has found candidates for.
import type { Analysis } from '../analyse/analysis.ts';
import { altered, Builder, isConst, newVar, UNDEFINED } from '../ir/build.ts';
import type { Atom, Fn, Stmt } from '../ir/types.ts';
import { definitionsIn, rewriteStmts, someStmt } from '../ir/walk.ts';
import type { Functions } from '../library.ts';
import type { Scope } from '../modules/scope.ts';
import type { Callbacks } from './callbacks.ts';
import { type Guess, Guesser } from './guesses.ts';

/** What `fill` emits, ending in a statement with the results of `stmt`. */
function inPlaceOf(stmt: Stmt, fill: (b: Builder) => void): Stmt[] {
  const b = new Builder(stmt.site);
  fill(b);
  b.body.at(-1)!.results = stmt.results;
  return b.body;
}

function withGuesses(stmt: Stmt & { tried?: ReadonlySet<unknown> }, all: Guess[]): Stmt[] | undefined {
  if (!all.length) return undefined;
  const tried = new Set(stmt.tried), guesses = all.filter(({ key }) => tried.size < tried.add(key).size);
  if (!guesses.length) return undefined;
  const chain = (b: Builder, [guess, ...others]: Guess[]): Atom[] => {
    if (!guess) return b.emit(altered(stmt, { tried }), stmt.args, stmt.results.map(({ name, kind }) => newVar(name, kind))).results;
    const results = b.if(guess.test(b), () => {
      b.site = { ...stmt.site, guessed: stmt.site.guessed || guess.doubtful, rivals: tried.size };
      return guess.run(b);
    }, () => chain(b, others));
    Object.assign(b.body.at(-1)!, { guard: true });
    return results;
  };
  return inPlaceOf(stmt, (b) => void chain(b, guesses));
}

const needsSources = (stmt: Stmt): boolean => stmt.op === 'call' && !!(stmt.host ?? stmt.construct);

/** Returns the functions that it changed, if any. */
export function expand(analysis: Analysis, library: Functions, scope: Scope, callbacks: Callbacks, bold: boolean): Fn[] | undefined {
  const guesser = new Guesser(analysis, library, scope);
  const changed = analysis.functions.filter(({ block }) => {
    const sources = someStmt(block, needsSources) ? definitionsIn(block) : new Map<Atom, Stmt>();
    return rewriteStmts(block, (stmt) => {
      if (stmt.op === 'call' && stmt.host) return stmt.fn || isConst(stmt.args[0], undefined) ? undefined : [callbacks.attached(stmt, sources)];
      // A built-in that is handed a function will call it, out of our sight.
      const callsBack = stmt.op === 'call' && stmt.behaviour?.callsBack && stmt.args.slice(2).some((arg) => analysis.places(arg).some(({ code, entity }) => code ?? entity));
      if (callsBack) return [altered(stmt, { behaviour: undefined, linked: 'unknown' })];
      if (stmt.op === 'call') return withGuesses(stmt, guesser.forCall(stmt, stmt.construct ? sources.get(stmt.args[0]) : undefined, bold));
      if (stmt.op === 'load' || stmt.op === 'store') return withGuesses(stmt, guesser.forAccess(stmt));
      const copiesDerivatives = stmt.op === 'native' && stmt.name === 'newTyped' && analysis.heldMask(stmt.args[1]) !== 0;
      return copiesDerivatives ? inPlaceOf(stmt, (b) => void b.invoke(library.prelude('construct.typed', false), [UNDEFINED, ...stmt.args])) : undefined;
    });
  });
  return changed.length ? changed : undefined;
}
