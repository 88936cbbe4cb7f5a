// Preaccumulation. Arithmetic that only feeds one value is differentiated as a whole, at the end of its block:
// the reverse sweep then needs one factor for each operand, which the tape's planner may store or compute again.
import type { Uses } from '../analyse/uses.ts';
import { Applications } from '../ir/applications.ts';
import { Builder } from '../ir/build.ts';
import type { Atom, Block, Site, Stmt, StmtOf, Var } from '../ir/types.ts';
import { partialsOf } from '../rules/formulas.ts';
import { product, sum, type Term, termOf } from './terms.ts';

type Prim = StmtOf<'prim'>;

function primsIn({ body }: Block): Applications {
  const known = new Applications();
  for (const stmt of body) if (stmt.op === 'prim') known.of(stmt.name, stmt.args).value = stmt.results[0];
  return known;
}

/** Appends to a block, reusing what the block already computes. */
export class Appender extends Builder {
  readonly #block: Block;
  readonly #top = this.body;
  #known: Applications | undefined;

  constructor(block: Block, site: Site) {
    super(site);
    this.#block = block;
  }

  override prim(name: string, ...args: Atom[]): Var {
    const known = (this.#known ??= primsIn(this.#block)).of(name, args), result = (known.value as Var | undefined) ?? super.prim(name, ...args);
    if (this.body === this.#top) known.value = result;
    return result;
  }
}

/** For each statement whose result is used outside an expression, that expression's statements, last first. */
export function expressionsIn(block: Block, uses: Uses): Map<Stmt, Prim[]> {
  const roots = new Map<Stmt | Block, Stmt>(), expressions = new Map<Stmt, Prim[]>();
  for (const stmt of block.body.toReversed()) {
    if (stmt.op !== 'prim' || !stmt.facts?.active) continue;
    const [first, ...others] = uses.of(stmt.results[0]).map((user) => roots.get(user)), root = first && others.every((other) => other === first) ? first : stmt;
    roots.set(stmt, root);
    (expressions.get(root) ?? expressions.set(root, []).get(root)!).push(stmt);
  }
  return expressions;
}

/** The derivative of an expression by each of its operands. */
export function slopesOf(b: Builder, expression: Prim[]): Map<Atom, Term> {
  const slopes = new Map<Atom, Term>([[expression[0].results[0], { factor: 1 }]]);
  // Under tame rules alone, a finite result has finite partials, and a result that is not finite is guarded as a whole.
  const wild = new Set<Atom>();
  for (const stmt of expression) {
    const [result] = stmt.results, weight = slopes.get(result);
    if (!slopes.delete(result)) continue;
    b.site = stmt.site;
    const { growth, terms } = partialsOf(b, stmt);
    for (const [arg, partial] of terms) {
      slopes.set(arg, sum(b, slopes.get(arg), product(b, weight!, termOf(partial), wild.has(result) || growth === 'singular' ? 'times' : '*')));
      if (wild.has(result) || growth !== 'tame') wild.add(arg);
    }
  }
  return slopes;
}
