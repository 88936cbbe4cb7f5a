// Unfolds a checkpointed loop into three: the first sweep, which runs as usual but without a tape, and a `replay` statement
// with two more copies of the body, one that only advances and one to reverse. The reverse sweep takes the `replay` over.
import { stableReads } from '../analyse/stability.ts';
import { Builder, constant, newStmt, newVar, ONE, UNDEFINED, ZERO } from '../ir/build.ts';
import { INTEGER, mayBe, OBJECT } from '../ir/kinds.ts';
import type { Atom, Block, Fn, Stage, Stmt, StmtOf, Var } from '../ir/types.ts';
import { copyBlock, definitionsIn, forEachStmt, forEachStmtIn, functionsOf, rewriteStmts, someStmtUnder } from '../ir/walk.ts';
import { instrument, isRegion } from './instrument.ts';

export const isLinked = ({ op, facts }: Stmt): boolean => op === 'call' && !!facts?.active;

/** Tests `block`, what it invokes, and what the runtime calls back for it. */
const someStmtFor = (block: Block, test: (stmt: Stmt) => unknown): boolean =>
  someStmtUnder(block, (stmt) => test(stmt) || (stmt.op === 'call' && stmt.callback && someStmtUnder(stmt.callback.block, test)));

/**
 * What keeps `body` from being run again: a call that is linked at run time, which has effects that a replay could not leave out;
 * a comparator with effects, the only kind whose probe survives; or code without source beside a solver, whose reads are not logged.
 */
export function obstacleToReplay(body: Block): Stmt | undefined {
  const hosts = someStmtUnder(body, (stmt) => stmt.op === 'call' && stmt.host);
  let found: Stmt | undefined;
  someStmtFor(body, (stmt) => {
    if (stmt.op === 'call' ? !stmt.host && (isLinked(stmt) || (hosts && stmt.linked)) : stmt.op === 'native' && stmt.name === 'probe') found = stmt;
    return found;
  });
  return found;
}

const isActive = (stmt: Stmt): boolean => !!stmt.facts?.active || stmt.results.some(({ active }) => active);

export function deactivate(block: Block, params: Var[]): void {
  for (const param of params) param.active = undefined;
  forEachStmt(block, (stmt) => {
    for (const variable of [...stmt.results, ...stmt.blocks[0]?.params ?? []]) variable.active = undefined;
    stmt.facts &&= { ...stmt.facts, active: false, outside: false, scaled: undefined };
  });
}

/** Makes a whole callback fit to run in `stage`. Its own tagged loops are plain ones. One that `isUndone` leaves out what only logs. */
export function instrumentAll(root: Fn, stage: Stage, isUndone: boolean): void {
  const onlyLogs = (stmt: Stmt): boolean => stmt.op === 'call' && !stmt.facts?.active && (stmt.name.startsWith('console.') || stmt.linked === 'logger');
  for (const fn of functionsOf(root)) {
    forEachStmt(fn.block, (stmt) => { if (isRegion(stmt)) stmt.directive = undefined; });
    if (isUndone) rewriteStmts(fn.block, (stmt) => (onlyLogs(stmt) && stmt.results.length === 1 ? [newStmt({ op: 'native', name: 'replayed' }, [UNDEFINED], [], stmt.results, stmt.site)] : undefined));
    fn.source = undefined;
    instrument(fn.block, stage, fn.block.params);
  }
}

class Unfolder {
  /** Each function's body, as it was before its own regions were unfolded. */
  readonly #originals: Map<Fn, Block>;
  readonly #variants = new Map<Fn, Partial<Record<Stage, Fn>>>();

  constructor(root: Fn) {
    this.#originals = new Map(functionsOf(root).map((fn) => [fn, copyBlock(fn.block)]));
  }

  /** Unfolds the outermost regions in `block`. Inside a step that is being taped, their first sweep is only an advance. */
  unfoldIn(block: Block, isNested: boolean): void {
    block.body = block.body.flatMap((stmt) => {
      if (isRegion(stmt)) return this.#unfold(stmt, isNested);
      for (const inner of stmt.blocks) this.unfoldIn(inner, isNested);
      return stmt;
    });
  }

  /** Prepares a block that nothing else uses. Only the taped stage reverses anything, so in the others a region is a plain loop. */
  #prepare(block: Block, stage: Stage, params: Var[]): void {
    if (stage === 'advance') deactivate(block, params);
    forEachStmt(block, (stmt) => {
      if (stage !== 'taped' && isRegion(stmt)) Object.assign(stmt, { directive: undefined, facts: { ...stmt.facts, carriesObjects: true } });
    });
    for (const call of instrument(block, stage, params)) call.fn = this.#variant(call.fn, stage === 'taped' && !call.fn.active ? 'advance' : stage);
    if (stage === 'taped') this.unfoldIn(block, true);
  }

  #variant(fn: Fn, stage: Stage): Fn {
    const variants = this.#variants.get(fn) ?? this.#variants.set(fn, {}).get(fn)!;
    if (variants[stage]) return variants[stage];
    const copy = (variants[stage] = { ...fn, source: undefined, active: stage !== 'advance' && fn.active, block: copyBlock(this.#originals.get(fn)!) });
    this.#prepare(copy.block, stage, copy.block.params);
    return copy;
  }

  #unfold(loop: StmtOf<'loop'>, isNested: boolean): Stmt[] {
    const { args, results, blocks: [head, body], directive, site } = loop, b = new Builder(site), stage = isNested ? 'advance' : 'first';
    const replays = (['advance', 'taped'] as const).map((later) => {
      // A replay needs no test, but goes through the head to keep its place in the log.
      const copy = copyBlock({ params: head.params, body: [...head.body, ...body.body], yields: body.yields });
      this.#prepare(copy, later, copy.params);
      return copy;
    });
    const inside = definitionsIn({ params: [], body: [loop], yields: [] }), lists = new Set<Atom>();
    for (const stmt of inside.values()) if (stmt.op === 'native' && stmt.name === 'pull' && !inside.has(stmt.args[0])) lists.add(stmt.args[0]);
    const region = b.native('enterRegion', b.array(args), b.array([...lists]));
    for (const block of loop.blocks) this.#prepare(block, stage, head.params);

    // With no memory to roll back, a snapshot is a few numbers, so the first sweep takes one for every iteration.
    const writes = (stmt: Stmt): boolean => stmt.op === 'native' && stmt.name.startsWith('willWrite');
    const isLight = directive!.tag === 'independent' && !isNested && !someStmtUnder(replays[0], (stmt) => writes(stmt) || (stmt.op === 'call' && stmt.host))
      && !head.params.some((param) => mayBe(param, OBJECT));
    if (isLight) head.body.unshift(...b.block(() => void b.native('noteStep', region, b.array(head.params))).body);
    const trips = newVar('trips', INTEGER), steps = newVar('steps', INTEGER), count = b.block(() => [b.prim('+', trips, ONE)]);
    const ends = isNested ? results.map(({ name, kind }) => newVar(name, kind)) : results;
    const blocks = [{ ...head, params: [...head.params, trips] }, { params: [], body: [...body.body, ...count.body], yields: [...body.yields, ...count.yields] }];
    b.emit({ op: 'loop' }, [...args, ZERO], [...ends, steps], blocks).facts = { stage, untaped: true, carriesObjects: true };
    if (isNested) results.forEach((result, i) => { b.emit({ op: 'native', name: 'replayed' }, [ends[i]], [result]).facts = { stage: 'taped' }; });
    b.emit({ op: 'replay' }, [region, steps, constant(directive!.snapshots), ...args, ...results], [], replays);
    return b.body;
  }
}

/** Notes which reads nothing changes later, and which only an iterator from outside could. */
function markStable(root: Fn): void {
  const iterates = (write: Stmt): boolean => write.op === 'native' && ['listOf', 'pull', 'closeList'].includes(write.name);
  const stable = stableReads(root, new Set());
  for (const read of stableReads(root, new Set(), (write) => !iterates(write))) read.facts = { ...read.facts, lasts: stable.has(read) ? 'always' : 'unless-iterated' };
}

/** Unfolds the tagged loops that take part in the derivative. Those in `fused` need no tape as it is. */
export function unfoldCheckpoints(root: Fn, fused: { has(stmt: Stmt): boolean }, isRecording: boolean): void {
  let hasRegions = false;
  forEachStmtIn(root, (stmt) => {
    if (!isRegion(stmt)) return;
    const [, body] = stmt.blocks;
    if (!fused.has(stmt) && (isActive(stmt) || someStmtUnder(body, isActive)) && !obstacleToReplay(body)) hasRegions = true;
    else stmt.directive = undefined;
  });
  if (!hasRegions) return;
  if (!isRecording) markStable(root);
  forEachStmtIn(root, (stmt) => {
    if (someStmtUnder({ params: [], body: [stmt], yields: [] }, isRegion)) stmt.facts = { ...stmt.facts, holdsRegion: true };
  });
  const unfolder = new Unfolder(root);
  for (const { block } of functionsOf(root)) unfolder.unfoldIn(block, false);
}
