import type { Atom, Block, Fn, Stmt } from './types.ts';
import { functionsOf } from './walk.ts';

function detailOf(stmt: Stmt): string {
  if (stmt.op === 'invoke') return stmt.fn.name;
  return stmt.op === 'make' ? `${stmt.shape}{${stmt.keys}}` : (stmt as { name?: string }).name ?? '';
}

/** A program as text, for tests and debugging. A star marks what is active. */
export function printProgram(root: Fn): string {
  const numbers = new Map<Atom, number>();
  function printAtom(atom: Atom): string {
    if (atom.type === 'const') return atom.unset ? 'unset' : typeof atom.value === 'string' ? JSON.stringify(atom.value) : String(atom.value);
    if (atom.type === 'static') return `@${atom.entity.name}`;
    if (!numbers.has(atom)) numbers.set(atom, numbers.size);
    return `${atom.name}%${numbers.get(atom)}${atom.active ? '*' : ''}`;
  }
  const list = (atoms: Atom[]): string => atoms.map(printAtom).join(', ');
  function printBlock({ params, body, yields }: Block, indent: string): string {
    const head = `(${list(params)}) {`, lines = body.map((stmt) => {
      const start = [stmt.results.length && `${list(stmt.results)} =`, stmt.op + (stmt.facts?.active ? '*' : ''), detailOf(stmt), list(stmt.args)];
      return [...start, ...stmt.blocks.map((block) => printBlock(block, `${indent}  `))].filter(Boolean).join(' ');
    });
    return [head, ...lines, ...(yields.length ? [`yield ${list(yields)}`] : [])].join(`\n${indent}  `) + `\n${indent}}`;
  }
  return functionsOf(root).map((fn) => `${fn.name}${printBlock(fn.block, '')}`).join('\n');
}
