// Tracing the code of a custom rule, which may call functions with rules in turn, its own included.
import type { Trace } from './trace.ts';

/** While a rule's code is being traced: the results of the calls in it, by rule and by arguments. */
const descents = /* @__PURE__ */ new WeakMap<Trace, Map<object, Map<string, number[]>>>();

/** The slopes of a rule are of one order less than its results, which ends the descent. */
export function oneOrderLess<Result>(trace: Trace, run: () => Result): Result {
  const isOutermost = !descents.has(trace);
  if (isOutermost) descents.set(trace, new Map());
  trace.order--;
  try {
    return run();
  } finally {
    trace.order++;
    if (isOutermost) descents.delete(trace);
  }
}

/**
 * The nodes that `find` gives for a call, or those of an equal one in the same descent: a rule that calls two functions with rules
 * would otherwise double the work at each order. Calls are told apart by `facts`, and only if those are all numbers.
 */
export function sharedResult(trace: Trace, rule: object, facts: unknown[], find: () => number[]): number[] {
  const byRule = descents.get(trace);
  if (!byRule || !facts.every((fact) => typeof fact === 'number')) return find();
  const known = byRule.get(rule) ?? byRule.set(rule, new Map()).get(rule)!, key = `${trace.order} ${facts.map((fact) => (Object.is(fact, -0) ? '-0' : fact))}`;
  return known.get(key) ?? known.set(key, find()).get(key)!;
}
