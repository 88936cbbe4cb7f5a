// Calls that a trace meets whose callee only the run can tell: tagged functions, and those with custom rules.
import { callOnce, type CallSite, type Outcome } from '../calls.ts';
import { companionsOf, FIRST, type Frame, type Kernels } from '../kernels.ts';
import { collectAdjoints, shadowFrame } from '../operators/inputs.ts';
import { recordFrom } from '../operators/pullback.ts';
import type { RuledCompanions } from '../rules.ts';
import { layoutOf } from '../shapes/layout.ts';
import { followShadows } from '../shapes/results.ts';
import { Shape } from '../shapes/shape.ts';
import { newShadows } from '../shapes/twins.ts';
import { newSweep, type Sweep } from '../sweep.ts';
import { type AnyFunction, isObject } from '../values.ts';
import { nodesLike } from './call.ts';
import { oneOrderLess, sharedResult } from './descent.ts';
import { lacksOrder, ruleLacksOrder } from './errors.ts';
import { SAME, TERM } from './operations.ts';
import { nodesUnder } from './record.ts';
import { range, type Trace } from './trace.ts';

type Kernel = NonNullable<Kernels['trace']>;

interface TracedSite extends CallSite {
  /** The trace of a custom rule's `partials` or `jvp`, where the build could see it. */
  rule?: Kernel;
}

const shapeOf = (value: unknown, site: string): Shape => new Shape(layoutOf([value], new Map()), site);

/** The node of a number with the given `slopes` along `inputs`. */
function fromSlopes(trace: Trace, value: number, inputs: number[], slopes: number[]): number {
  const total = inputs.reduce((sum, input, i) => (input ? trace.sum(sum, trace.record(TERM, input, slopes[i], 0)) : sum), 0);
  return total && trace.record(SAME, total, 0, value);
}

/**
 * One call through the companions of first order, with the Jacobian that its reverse sweep gives.
 * Each argument has its own shape and shadows, since one object may have other nodes in each place where it is passed.
 */
function firstOrder(sweep: Sweep, kernels: Kernels, frame: Frame, shadows: Frame, site: string) {
  const trace = sweep.trace!, args = frame.slice(FIRST), isVaried = (i: number): boolean => nodesUnder(shadows[FIRST + i] ?? sweep.outside?.shadows.get(args[i])).length > 0;
  const wrt = [...args.keys()].filter(isVaried), given = wrt.map((i) => shapeOf(args[i], site)), own = given.map(({ layout }) => newShadows(layout, site));
  const nodes = given.flatMap((each, k) => {
    const numbers = each.numbers();
    return Array.from(each.cells(followShadows(sweep, each.layout, [shadows[FIRST + wrt[k]]], site)), (cell, i) => cell && trace.operand(numbers[i], cell));
  });
  const twins = shadowFrame(wrt, own.map(([root]) => root![0]));
  const { value, layout, shadows: results, pull } = recordFrom(kernels, newSweep(), frame, { shadows: own.flat(), frame: twins }), shape = new Shape(layout, site);
  const rows = Array.from({ length: shape.size }, (_, row) => {
    pull(() => shape.setCells(results, Array.from({ length: shape.size }, (__, i) => +(i === row))));
    wrt.forEach((index, k) => collectAdjoints(index, { shadows: own[k], frame: twins }));
    return given.flatMap((each, k) => [...each.cells(own[k])]).map((slope, i) => nodes[i] && trace.constant(slope));
  });
  const outputs = Array.from(shape.numbers(), (number, row) => fromSlopes(trace, number, nodes, rows[row]));
  for (const a of nodes) if (a) trace.watch?.decisions.push({ kind: 'opaque', site, a, b: 0, rule: kernels.site, results: outputs });
  return { value, shape, wrt, given, nodes, outputs };
}

/** Traces the rule's own code for its slopes. As `jvp` may use the result, each pass makes the result good for one more order. */
function ruled({ rule, ...kernels }: RuledCompanions, at: TracedSite): Kernel {
  return (sweep, frame, shadows) => {
    const trace = sweep.trace!, { site } = at, { value, shape, wrt, given, nodes, outputs } = firstOrder(sweep, kernels, frame, shadows, site);
    if (trace.order < 2 || !nodes.some(Boolean)) return [value, shape.shadows(outputs)[0]];
    const part = rule.partials ? 'partials' : 'jvp', args = frame.slice(FIRST), twins = shadows.slice(FIRST), numbers = shape.numbers();
    const kernel = at.rule ?? companionsOf(rule[part], site)?.trace ?? ruleLacksOrder(site, at.name, part, trace.order);
    const run = (values: unknown[], cells: unknown[]): [unknown, unknown] =>
      oneOrderLess(trace, () => kernel(sweep, [rule[part] as AnyFunction, rule, ...values], [undefined, undefined, ...cells]));
    const shared = (find: () => number[]): [unknown, unknown] => [value, shape.shadows(sharedResult(trace, rule, [value, args.length, ...args, ...wrt, ...nodes], find))[0]];
    if (rule.partials) {
      return shared(() => {
        const [partials, cells] = run(args, twins) as [number[], number[] | undefined], found = isObject(cells) ? cells : sweep.outside?.shadows.get(partials) as number[] | undefined;
        return [fromSlopes(trace, value as number, nodes, wrt.map((i) => trace.operand(partials[i] ?? 0, found?.[i] ?? 0)))];
      });
    }
    const shapes = args.map((arg) => shapeOf(arg, site)), places = wrt.flatMap((index, k) => range(0, given[k].size).map((at) => [index, at]));
    return shared(() => {
      let results = outputs;
      for (let order = 1; order < trace.order; order++) {
        const columns = places.map(([index, at], column) => {
          if (!nodes[column]) return [];
          const tangents = shapes.map((own, i) => own.make(new Float64Array(own.size).fill(+(i === index), at, at + 1))[0]![0]);
          const [slopes, shadow] = run([args, value, tangents], [twins, shape.shadows(results)[0]]), names = (): string => 'the result of jvp';
          const cells = nodesLike(sweep, shape, [slopes], [shadow], site, names);
          return Array.from(shape.flatten([slopes], names), (slope, row) => trace.operand(slope, cells[row]));
        });
        results = results.map((_, row) => fromSlopes(trace, numbers[row], nodes, columns.map((column) => column[row])));
      }
      return results;
    });
  };
}

/** `kernels`, with a trace if they are those of a custom rule. */
export const traceable = (kernels: Kernels): Kernels =>
  ('rule' in kernels ? { ...kernels, trace: ruled(kernels as RuledCompanions, { site: kernels.site, name: 'this function', guarded: [] }) } : kernels);

/** A function that reads nothing with a derivative but its arguments, and writes none, can do without a trace at first order. */
function untraced(kernels: Kernels, { site, name }: CallSite): Kernel {
  return (sweep, frame, shadows) => {
    const { order, watch } = sweep.trace!, hasOthers = sweep.outside?.exposed || nodesUnder(shadows[1]).length > 0;
    if (hasOthers || (nodesUnder(shadows).length > 0 && (order > 1 || watch || !kernels.readOnly))) lacksOrder(site, name, order);
    const { value, shape, outputs } = firstOrder(sweep, kernels, frame, shadows, site);
    return [value, outputs.some(Boolean) ? shape.shadows(outputs)[0] : undefined];
  };
}

export function callTraced(sweep: Sweep, frame: Frame, shadows: Frame, at: TracedSite): Outcome {
  return callOnce(sweep, frame, shadows, at, (kernels) =>
    ('rule' in kernels ? ruled(kernels as RuledCompanions, at) : (sweep.trace!.watch ? kernels.watch : kernels.trace) ?? untraced(kernels, at)));
}
