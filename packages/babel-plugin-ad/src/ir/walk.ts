// The walks are indexed, since they are the compiler's hottest loops, and run long before V8 has optimised iterators away.
import { newStmt, newVar } from './build.ts';
import { VarMap } from './tables.ts';
import type { Atom, Block, Fn, Site, Stmt, Var } from './types.ts';

/** Visits each statement before those inside it. */
export function forEachStmt(block: Block, visit: (stmt: Stmt) => void): void {
  for (let i = 0, { body } = block; i < body.length; i++) {
    const stmt = body[i];
    visit(stmt);
    for (let j = 0; j < stmt.blocks.length; j++) forEachStmt(stmt.blocks[j], visit);
  }
}

export function someStmt({ body }: Block, test: (stmt: Stmt) => unknown): boolean {
  for (let i = 0; i < body.length; i++) {
    const stmt = body[i];
    if (test(stmt)) return true;
    for (let j = 0; j < stmt.blocks.length; j++) if (someStmt(stmt.blocks[j], test)) return true;
  }
  return false;
}

export function forEachBlock(block: Block, visit: (block: Block) => void): void {
  visit(block);
  for (let i = 0, { body } = block; i < body.length; i++) for (let j = 0, { blocks } = body[i]; j < blocks.length; j++) forEachBlock(blocks[j], visit);
}

/** Visits each use of a variable in `block`, its yields included. */
export function forEachUse(block: Block, visit: (variable: Var, user: Stmt | Block) => void): void {
  for (let i = 0, { body } = block; i < body.length; i++) {
    const stmt = body[i], { args, blocks } = stmt;
    for (let j = 0; j < args.length; j++) if (args[j].type === 'var') visit(args[j] as Var, stmt);
    for (let j = 0; j < blocks.length; j++) forEachUse(blocks[j], visit);
  }
  for (const atom of block.yields) if (atom.type === 'var') visit(atom, block);
}

export function sizeOf({ body }: Block): number {
  let size = body.length;
  for (let i = 0; i < body.length; i++) for (let j = 0, { blocks } = body[i]; j < blocks.length; j++) size += sizeOf(blocks[j]);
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
const calleeOf = (stmt: Stmt): Fn | undefined => (stmt as { fn?: Fn }).fn;

function addCallees({ body }: Block, found: Set<Fn>): void {
  for (let i = 0; i < body.length; i++) {
    const stmt = body[i], callee = calleeOf(stmt);
    if (callee) found.add(callee);
    for (let j = 0; j < stmt.blocks.length; j++) addCallees(stmt.blocks[j], found);
  }
}

/** `root` and the functions that it invokes, callers first. */
export function functionsOf(root: Fn): Fn[] {
  const found = new Set([root]);
  for (const fn of found) addCallees(fn.block, found);
  return [...found];
}

/** Tests `block` and whatever it invokes. */
export function someStmtUnder(block: Block, test: (stmt: Stmt) => unknown): boolean {
  if (someStmt(block, test)) return true;
  const found = new Set<Fn>();
  addCallees(block, found);
  for (const fn of found) {
    if (someStmt(fn.block, test)) return true;
    addCallees(fn.block, found);
  }
  return false;
}

export function forEachStmtIn(root: Fn, visit: (stmt: Stmt, fn: Fn) => void): void {
  for (const fn of functionsOf(root)) forEachStmt(fn.block, (stmt) => visit(stmt, fn));
}

/** Replaces each statement for which `rewrite` gives others. Says whether it did. */
export function rewriteStmts(block: Block, rewrite: (stmt: Stmt) => Stmt[] | undefined): boolean {
  const { body } = block;
  let changed = false, rewritten: Stmt[] | undefined;
  for (let i = 0; i < body.length; i++) {
    const stmt = body[i];
    for (let j = 0; j < stmt.blocks.length; j++) changed = rewriteStmts(stmt.blocks[j], rewrite) || changed;
    const replacement = rewrite(stmt);
    if (replacement) (rewritten ??= body.slice(0, i)).push(...replacement);
    else rewritten?.push(stmt);
  }
  block.body = rewritten ?? body;
  return changed || !!rewritten;
}

export const throws = (block: Block): boolean => block.body.at(-1)?.op === 'throw';

/** A copy with variables of its own. `renamed` may already say what its parameters become. */
export function copyBlock(block: Block, renamed = new VarMap<Atom>(), moved: (site: Site) => Site = (site) => site): Block {
  const use = (atom: Atom): Atom => renamed.get(atom) ?? atom;
  const define = (variable: Var): Var => {
    const copy = newVar(variable.name, variable.kind);
    copy.active = variable.active;
    renamed.set(variable, copy);
    return copy;
  };
  const copy = ({ params, body, yields }: Block): Block => ({
    params: params.filter((param) => !renamed.get(param)).map(define),
    body: body.map((stmt) => newStmt(stmt, stmt.args.map(use), stmt.blocks.length ? stmt.blocks.map(copy) : stmt.blocks, stmt.results.map(define), moved(stmt.site))),
    yields: yields.map(use),
  });
  return copy(block);
}

/** Makes `root` invoke copies of its own, so that it can be changed without touching other programs. Returns them all, callers first. */
export function ownFunctions(root: Fn, copies: Map<Fn, Fn> = new Map()): Fn[] {
  const owned = new Set([root]), mine = new Set(copies.values());
  for (const fn of owned) {
    forEachStmt(fn.block, (stmt) => {
      if ((stmt.op !== 'invoke' && stmt.op !== 'call') || !stmt.fn) return;
      if (!mine.has(stmt.fn)) {
        if (!copies.has(stmt.fn)) {
          const inlined = stmt.fn.inlined && { ...stmt.fn.inlined, sources: new Set(stmt.fn.inlined.sources) };
          copies.set(stmt.fn, { ...stmt.fn, inlined, block: copyBlock(stmt.fn.block, new VarMap(), calledFrom(stmt.site)) });
        }
        mine.add((stmt.fn = copies.get(stmt.fn)!));
      }
      owned.add(stmt.fn);
    });
  }
  return [...owned];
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
  function move(site: Site): Site {
    let copy = moved.get(site);
    if (!copy) moved.set(site, (copy = { module: site.module, node: site.node, caller: site.caller ? move(site.caller) : caller, guessed: site.guessed, rivals: site.rivals }));
    return copy;
  }
  return move;
}

export function chainOf(site: Site): Site[] {
  const chain = [site];
  for (let { caller } = site; caller; caller = caller.caller) chain.push(caller);
  return chain;
}
