// Turns jumps into branches, so that every block has one way in and one way out, and can be run backward.
import { altered, Builder, FALSE, TRUE } from '../ir/build.ts';
import type { Atom, Block, Stmt } from '../ir/types.ts';

/** For each label around the code at hand, a cell that says whether its block is being left. */
type Flags = Map<object, Atom>;

const leaves = ({ body }: Block): boolean => body.some(({ op, blocks }) => op === 'jump' || op === 'throw' || (op === 'if' && blocks.every(leaves)));

const jumps = ({ body }: Block): boolean => body.some(({ op, blocks }) => op === 'jump' || (op === 'if' && blocks.some(jumps)));

function unlessLeaving(b: Builder, labels: Set<object>, flags: Flags, then: () => Atom[], otherwise: Atom[]): Atom[] {
  const [first, ...others] = [...labels].map((label) => b.read(flags.get(label)!));
  return b.if(others.reduce((any, flag) => b.if(any, () => [any], () => [flag])[0], first), () => otherwise, then);
}

/** Emits `stmts` without jumps, and returns the labels that they may leave for. */
function emitAll(b: Builder, stmts: Stmt[], flags: Flags): Set<object> {
  const labels = new Set<object>();
  const inner = (block: Block, more: Stmt[] = []): Block => b.block(() => {
    for (const label of emitAll(b, [...block.body, ...more], flags)) labels.add(label);
    return block.yields;
  }, block.params);

  for (const [i, stmt] of stmts.entries()) {
    const rest = (): Stmt[] => stmts.slice(i + 1);
    b.site = stmt.site;
    if (stmt.op === 'jump') {
      b.write(flags.get(stmt.label)!, TRUE);
      return labels.add(stmt.label);
    }
    if (stmt.op === 'block') {
      flags.set(stmt.label, b.cell(FALSE, 'done'));
      for (const label of emitAll(b, stmt.blocks[0].body, flags)) if (label !== stmt.label) labels.add(label);
    } else if (stmt.op === 'if' && stmt.blocks.some((arm) => leaves(arm) && jumps(arm))) {
      // What follows belongs to the arm that goes on.
      b.body.push(altered(stmt, { blocks: stmt.blocks.map((arm) => inner(arm, leaves(arm) ? [] : rest())) }));
      return labels;
    } else {
      const blocks = stmt.blocks.map((block) => inner(block)), [head] = blocks;
      if (stmt.op === 'loop' && labels.size) blocks[0] = b.block(() => unlessLeaving(b, labels, flags, () => (b.body.push(...head.body), head.yields), [FALSE]));
      b.body.push(blocks.length ? altered(stmt, { blocks }) : stmt);
    }
    if (b.body.at(-1)?.op === 'throw') break;
    if (labels.size && i + 1 < stmts.length) {
      unlessLeaving(b, new Set(labels), flags, () => (emitAll(b, rest(), flags).forEach((label) => labels.add(label)), []), []);
      break;
    }
  }
  return labels;
}

export function removeJumps(block: Block, b: Builder): Block {
  const flat = new Builder(b.site);
  emitAll(flat, block.body, new Map());
  return { params: block.params, body: flat.body, yields: block.yields };
}
