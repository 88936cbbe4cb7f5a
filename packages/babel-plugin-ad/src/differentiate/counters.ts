// Runs a loop backward by counting, so that neither its length nor its indices need the tape.
import { Builder, constant, newVar, ONE, ZERO } from '../ir/build.ts';
import { INTEGER } from '../ir/kinds.ts';
import type { Atom, Block, Stmt, Var } from '../ir/types.ts';
import { substitute } from '../ir/walk.ts';
import { neededFrom } from './tape.ts';

/** A variable of a loop that moves by the same integer in every iteration. */
export interface Counter {
  param: Var;
  first: Atom;
  last: Var;
  step: number;
}

function ownCounters({ args, results, blocks: [{ params }, body] }: Stmt): Counter[] {
  return params.flatMap((param, i) => {
    const next = param.kind === INTEGER ? body.body.find((stmt) => stmt.results[0] === body.yields[i]) : undefined;
    if (next?.op !== 'prim' || (next.name !== '+' && next.name !== '-') || next.args[0] !== param) return [];
    const size = next.args[1].type === 'const' ? next.args[1].value : undefined;
    return typeof size === 'number' && size !== 0 ? { param, first: args[i], last: results[i], step: next.name === '+' ? size : -size } : [];
  });
}

/** At least one: a loop that has none is given one. */
export function countersOf(loop: Stmt): Counter[] {
  const own = ownCounters(loop), [head, body] = loop.blocks, b = new Builder(loop.site);
  if (own.length) return own;
  const param = newVar('trips', INTEGER), last = newVar('trips', INTEGER);
  body.yields.push(b.prim('+', param, ONE));
  body.body.push(...b.body);
  [loop.args, loop.results, head.params] = [[...loop.args, ZERO], [...loop.results, last], [...head.params, param]];
  return [{ param, first: ZERO, last, step: 1 }];
}

/** Emits the loop that runs `body` once for each iteration that the counters went through, last first. Returns the final values of `params`. */
export function countDown(b: Builder, counters: Counter[], params: Var[], starts: Atom[], body: Block): Var[] {
  const needed = neededFrom(counters.map(({ param }) => param), undefined, body), used = counters.filter(({ param }) => needed.includes(param));
  const running = used.length ? used : counters.slice(0, 1), after = running.map(({ param }) => newVar(param.name, INTEGER)), [{ first, step }] = running;
  const back = b.block(() => running.map((counter, i) => b.prim('-', after[i], constant(counter.step)))), during = new Map<Atom, Atom>(running.map(({ param }, i) => [param, back.yields[i]]));
  substitute(body, (atom) => during.get(atom) ?? atom);
  const head = b.block(() => [b.prim(step > 0 ? '>' : '<', after[0], first)], [...params, ...after]), results = head.params.map(({ name, kind }) => newVar(name, kind));
  b.emit({ op: 'loop' }, [...starts, ...running.map(({ last }) => last)], results, [head, { params: [], body: [...back.body, ...body.body], yields: [...body.yields, ...back.yields] }]);
  return results;
}
