import { ANY_KEY, ELEMENTS, fieldOfAccess } from '../ir/effects.ts';
import type { Atom, Block, Fn, Stmt, Var } from '../ir/types.ts';

/** Stands for all the values that are reached from one start through the same fields. */
interface Path {
  isList: boolean;
  fields: Map<string, Path> | undefined;
  /** The values that are passed or assigned to it. */
  feeders: Atom[] | undefined;
}

const pathIn = <Key>(paths: Map<Key, Path>, key: Key): Path => paths.get(key) ?? paths.set(key, { isList: false, fields: undefined, feeders: undefined }).get(key)!;

const keyOf = (atom: Atom): Var | string => (atom.type === 'var' ? atom : atom.type === 'static' ? `@${atom.entity.name}` : '');

const isPrelude = ({ site: { module } }: Stmt): boolean => module.graph.isPrelude(module);

/**
 * A test for the values that the program uses as lists. The `length` of a list is no input,
 * while that of any other object, such as a pendulum, is a field like the rest.
 */
export function usedAsLists(functions: Fn[], iterationCounts: boolean): (atom: Atom) => boolean {
  const [frame] = functions[0].block.params, paths = new Map<Var | string, Path>(), work: Atom[] = [];
  const pathOf = (atom: Atom): Path => pathIn(paths, keyOf(atom));
  const feed = (to: Atom, from: Atom): void => void (pathOf(to).feeders ??= []).push(from);
  /** What a guess does with its receiver says nothing of what the receiver is when the guess is wrong. */
  function visit({ body }: Block, isGuess: boolean): void {
    for (const stmt of body) {
      if (!isGuess || !isPrelude(stmt)) note(stmt);
      for (let i = 0; i < stmt.blocks.length; i++) visit(stmt.blocks[i], isGuess || (i === 0 && stmt.op === 'if' && !!stmt.guard));
    }
  }
  function note(stmt: Stmt): void {
    const { args, results } = stmt;
    if (stmt.op === 'load' || stmt.op === 'store') {
      const field = fieldOfAccess(stmt);
      if (field === ELEMENTS && !stmt.via) work.push(args[0]);
      if (stmt.op === 'load' && args[0] !== frame) paths.set(results[0], pathIn((pathOf(args[0]).fields ??= new Map()), field === ANY_KEY ? ELEMENTS : field));
    } else if (stmt.op === 'native' && (stmt.name === 'count' || stmt.name === 'subarray' || (iterationCounts && (stmt.name === 'listOf' || stmt.name === 'walk')))) work.push(args[0]);
    else if (stmt.op === 'invoke') for (const [i, param] of stmt.fn.block.params.entries()) feed(param, args[i]);
    else if (stmt.op === 'call' && stmt.fn) work.push(stmt.fn.block.params[2]);
    else if (stmt.op === 'loop') {
      for (const [i, param] of stmt.blocks[0].params.entries()) {
        feed(param, args[i]);
        feed(results[i], param);
        feed(param, results[i]);
      }
    }
  }
  for (const { block } of functions) visit(block, false);
  for (const atom of work) {
    const path = pathOf(atom);
    if (!path.isList && path.feeders) work.push(...path.feeders);
    path.isList = true;
  }
  return (atom) => !!paths.get(keyOf(atom))?.isList;
}
