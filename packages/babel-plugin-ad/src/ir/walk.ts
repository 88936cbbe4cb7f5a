import { newStmt, newVar } from './build.ts';
import type { Atom, Block, Fn, Site, Stmt, Var } from './types.ts';

/** Visits each statement before those inside it. */
export function forEachStmt(block: Block, visit: (stmt: Stmt) => void): void {
  // Indexed, since this is the compiler's hottest loop, and runs long before V8 has optimised iterators away.
  for (let i = 0, { body } = block; i < body.length; i++) {
    const stmt = body[i];
    visit(stmt);
    for (let j = 0; j < stmt.blocks.length; j++) forEachStmt(stmt.blocks[j], visit);
  }
}

export const someStmt = (block: Block, test: (stmt: Stmt) => unknown): boolean =>
  block.body.some((stmt) => test(stmt) || stmt.blocks.some((inner) => someStmt(inner, test)));

export function forEachBlock(block: Block, visit: (block: Block) => void): void {
  visit(block);
  for (const stmt of block.body) for (const inner of stmt.blocks) forEachBlock(inner, visit);
}

/** Visits each use of a variable in `block`, its yields included. */
export function forEachUse(block: Block, visit: (variable: Var, user: Stmt | Block) => void): void {
  for (const stmt of block.body) {
    for (const arg of stmt.args) if (arg.type === 'var') visit(arg, stmt);
    for (const inner of stmt.blocks) forEachUse(inner, visit);
  }
  for (const atom of block.yields) if (atom.type === 'var') visit(atom, block);
}

export function sizeOf(block: Block): number {
  let size = 0;
  forEachStmt(block, () => { size++; });
  return size;
}

export function definitionsIn(block: Block): Map<Atom, Stmt> {
  const definitions = new Map<Atom, Stmt>();
  forEachStmt(block, (stmt) => { for (const result of stmt.results) definitions.set(result, stmt); });
  return definitions;
}

/** Replaces variables throughout `block`. */
export function substitute(block: Block, replace: (atom: Atom) => Atom): void {
  forEachBlock(block, (inner) => {
    for (const stmt of inner.body) stmt.args = stmt.args.map(replace);
    inner.yields = inner.yields.map(replace);
  });
}

/** The function that a statement invokes, or that the runtime calls back for it. */
export const calleeOf = (stmt: Stmt): Fn | undefined => (stmt as { fn?: Fn }).fn;

/** `root` and the functions that it invokes, callers first. */
export function functionsOf(root: Fn): Fn[] {
  const found = new Set([root]);
  for (const fn of found) forEachStmt(fn.block, (stmt) => { if (calleeOf(stmt)) found.add(calleeOf(stmt)!); });
  return [...found];
}

/** Tests `block` and whatever it invokes. */
export const someStmtUnder = (block: Block, test: (stmt: Stmt) => unknown): boolean =>
  someStmt(block, (stmt) => test(stmt) || (calleeOf(stmt) && functionsOf(calleeOf(stmt)!).some((fn) => someStmt(fn.block, test))));

export function forEachStmtIn(root: Fn, visit: (stmt: Stmt, fn: Fn) => void): void {
  for (const fn of functionsOf(root)) forEachStmt(fn.block, (stmt) => visit(stmt, fn));
}

/** Replaces each statement for which `rewrite` gives others. Says whether it did. */
export function rewriteStmts(block: Block, rewrite: (stmt: Stmt) => Stmt[] | undefined): boolean {
  let changed = false;
  const body: Stmt[] = [];
  for (const stmt of block.body) {
    for (const inner of stmt.blocks) changed = rewriteStmts(inner, rewrite) || changed;
    const replacement = rewrite(stmt);
    changed ||= !!replacement;
    if (replacement) body.push(...replacement);
    else body.push(stmt);
  }
  block.body = body;
  return changed;
}

export const throws = (block: Block): boolean => block.body.at(-1)?.op === 'throw';

/** A copy with variables of its own. `renamed` may already say what its parameters become. */
export function copyBlock(block: Block, renamed: Map<Atom, Atom> = new Map(), moved: (site: Site) => Site = (site) => site): Block {
  const use = (atom: Atom): Atom => renamed.get(atom) ?? atom;
  const define = (variable: Var): Var => {
    const copy = newVar(variable.name, variable.kind);
    copy.active = variable.active;
    renamed.set(variable, copy);
    return copy;
  };
  const copy = ({ params, body, yields }: Block): Block => ({
    params: params.filter((param) => !renamed.has(param)).map(define),
    body: body.map((stmt) => newStmt(stmt, stmt.args.map(use), stmt.blocks.map(copy), stmt.results.map(define), moved(stmt.site))),
    yields: yields.map(use),
  });
  return copy(block);
}

/** Makes `root` invoke copies of its own, so that it can be changed without touching other programs. */
export function ownFunctions(root: Fn, copies: Map<Fn, Fn> = new Map()): void {
  const owned = new Set([root]), mine = new Set(copies.values());
  for (const fn of owned) {
    forEachStmt(fn.block, (stmt) => {
      if ((stmt.op !== 'invoke' && stmt.op !== 'call') || !stmt.fn) return;
      if (!mine.has(stmt.fn)) {
        if (!copies.has(stmt.fn)) copies.set(stmt.fn, { ...stmt.fn, inlined: stmt.fn.inlined && { ...stmt.fn.inlined, sources: new Set(stmt.fn.inlined.sources) }, block: copyBlock(stmt.fn.block, new Map(), calledFrom(stmt.site)) });
        mine.add((stmt.fn = copies.get(stmt.fn)!));
      }
      owned.add(stmt.fn);
    });
  }
}

/** A copy of `root` and of what it invokes. Callbacks are not copied, and no longer count as part of it. */
export function copyProgram(root: Fn): Fn {
  const copies = new Map<Fn, Fn>(), copyOf = (fn: Fn): Fn => copies.get(fn) ?? copies.set(fn, { ...fn, block: copyBlock(fn.block) }).get(fn)!;
  copyOf(root);
  for (const { block } of copies.values()) {
    forEachStmt(block, (stmt) => {
      if (stmt.op === 'invoke') stmt.fn = copyOf(stmt.fn);
      else if (stmt.op === 'call' && stmt.fn) [stmt.callback, stmt.fn] = [stmt.fn, undefined];
    });
  }
  return copies.get(root)!;
}

/** Puts `caller` at the end of each site's chain of calls. */
export function calledFrom(caller: Site): (site: Site) => Site {
  const moved = new Map<Site, Site>();
  const move = (site: Site): Site => moved.get(site) ?? moved.set(site, { ...site, caller: site.caller ? move(site.caller) : caller }).get(site)!;
  return move;
}

export function chainOf(site: Site): Site[] {
  const chain = [site];
  for (let { caller } = site; caller; caller = caller.caller) chain.push(caller);
  return chain;
}
