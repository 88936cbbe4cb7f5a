// The reverse sweep of a checkpointed loop: the runtime follows the schedule, and says which of two things to do next.
import { type Builder, constant, newVar, ONE, ZERO } from '../ir/build.ts';
import { INTEGER } from '../ir/kinds.ts';
import type { Atom, Block, Stmt, Var } from '../ir/types.ts';

const STATE = constant('state'), PLAIN = { plain: true };

const copiesOf = (variables: Var[]): Var[] => variables.map(({ name, kind }) => newVar(name, kind));

/** `step` tapes and reverses one iteration, and yields the next values of `adjoints`. Returns their last. */
export function followSchedule(b: Builder, { args: [region, , snapshots], blocks: [advance, taped] }: Stmt, adjoints: Var[], starts: Atom[], step: Block): Var[] {
  const loadState = (variables: Var[]): Var[] => {
    const state = b.load(region, STATE, PLAIN);
    return variables.map((variable, i) => b.emit({ op: 'load', plain: true }, [state, constant(i)], [variable]).results[0]);
  };
  const advanceBy = (count: Atom): Atom[] => {
    const done = newVar('done', INTEGER), ends = copiesOf(advance.params), first = loadState(copiesOf(advance.params));
    const head = b.block(() => [b.prim('<', done, count)], [...advance.params, done]);
    const body = b.block(() => (b.body.push(...advance.body), [...advance.yields, b.prim('+', done, ONE)]));
    b.emit({ op: 'loop' }, [...first, ZERO], [...ends, newVar('', INTEGER)], [head, body]);
    b.store(region, STATE, b.array(ends), PLAIN);
    return adjoints;
  };
  const reverseOne = (): Atom[] => {
    loadState(taped.params);
    for (const stmt of [...taped.body, ...step.body]) b.body.push(stmt);
    return step.yields;
  };
  const head = b.block(() => [b.native('nextStep', region, snapshots)], adjoints), body = b.block(() => {
    const count = b.load(region, constant('advance'), PLAIN);
    return b.if(count, () => advanceBy(count), reverseOne);
  });
  return b.emit({ op: 'loop' }, starts, copiesOf(adjoints), [head, body]).results;
}
