// What compiled code calls as it makes a trace. Each operand comes with its tangent, which is a node or 0.
import { memoryOf, type Outside } from '../shadows/outside.ts';
import { layoutOf } from '../shapes/layout.ts';
import type { Sweep } from '../sweep.ts';
import { type Holder, isFloats, isObject, isReference, isTyped } from '../values.ts';
import { ADD, MULTIPLY, operations, SAME, SUBTRACT } from './operations.ts';
import type { Leak, Trace } from './trace.ts';

const learnt = /* @__PURE__ */ new Set<string>();

/** Takes the rules of the operations that a function uses, as JSON. */
export function useRules(text: string): void {
  if (learnt.size < learnt.add(text).size) operations.learn(JSON.parse(text));
}

function located(trace: Trace, node: number, site: string): number {
  if (trace.watch) trace.watch.sites[node] = site;
  return node;
}

/** A look-up by name costs as much as the rest of an operation, so the commonest go without. */
const codeOf = (name: string): number => (name === '+' ? ADD : name === '*' ? MULTIPLY : name === '-' ? SUBTRACT : operations.byName[name].code);

function recorded(sweep: Sweep, name: string, site: string, r: unknown, x: number, dx: number, y?: number, dy?: number): number {
  if (!(dx || dy)) return 0;
  if (typeof r !== 'number') return (decide(sweep, 'exact', site, dx ? x : y, dx || dy), 0);
  const trace = sweep.trace!, a = trace.operand(+x, dx), b = dy === undefined ? 0 : trace.operand(+y!, dy);
  return located(trace, trace.record(codeOf(name), a, b, r), site);
}

/** The node for `r`, which came of the operation `name`. V8 inlines this, so that a follower is called without boxing any number. */
export function traced(sweep: Sweep, name: string, site: string, r: unknown, x: number, dx: number, y?: number, dy?: number): number {
  const { follower } = sweep.trace!;
  return follower && typeof r === 'number' ? follower.follow(name, dx | 0, dy === undefined ? -1 : dy | 0) : recorded(sweep, name, site, r, x, dx, y, dy);
}

const nodeIn = (cell: unknown): number => (typeof cell === 'number' ? cell : 0);

/** The node for `r`, which is `Math.max`, `min` or `hypot` of a list. */
export function tracedList(sweep: Sweep, f: typeof Math.max, site: string, r: number, list: number[], shadow: Holder | undefined): number {
  const trace = sweep.trace!, tangents = Array.from(list, (_, i) => nodeIn(shadow?.[i]));
  if (!tangents.some(Boolean)) return 0;
  const nodes = tangents.map((tangent, i) => trace.operand(+list[i], tangent)), { code } = operations.byName[`Math.${f.name}`];
  // Starting from the largest, no partial result of hypot is at its kink unless the whole is.
  const first = f === Math.hypot ? nodes.reduce((most, node, i) => (Math.abs(trace.value(node)) > Math.abs(trace.value(nodes[most])) ? i : most), 0) : 0;
  const start = f === Math.hypot ? located(trace, trace.apply(code, nodes[first], trace.constant(0)), site) : nodes[0];
  const chain = nodes.reduce((total, node, i) => (i === first ? total : located(trace, trace.apply(code, total, node), site)), start);
  const tied = f === Math.hypot ? [] : nodes.filter((node) => trace.value(node) === r);
  const mean = tied.length > 2 && trace.apply(MULTIPLY, tied.reduce((total, node) => trace.sum(total, node)), trace.constant(1 / tied.length));
  return located(trace, trace.record(SAME, mean || chain, chain, r), site);
}

/** What the cell of `object` holds after `value` is stored there. A typed array may round it. */
export function stored(sweep: Sweep, site: string, object: unknown, value: number, cell: unknown): unknown {
  if (!cell || typeof cell !== 'number' || object instanceof Float64Array || !isTyped(object)) return cell;
  if (isFloats(object)) return traced(sweep, 'Math.fround', site, new (object as Float64Array & { constructor: Float64ArrayConstructor }).constructor([value])[0], value, cell);
  decide(sweep, (object as unknown) instanceof Uint8ClampedArray ? 'exact' : 'integer', site, value, cell);
  return 0;
}

/** The nodes in a shadow, at any depth. */
export function nodesUnder(shadow: unknown): number[] {
  const nodes: number[] = [], found = new Set([[shadow]] as unknown[]);
  for (const holder of found) {
    for (const cell of holder instanceof Map ? holder.values() : Object.values(holder as object)) {
      if (isObject(cell)) found.add(cell);
      else if (nodeIn(cell)) nodes.push(cell);
    }
  }
  return nodes;
}

/** The shadow of an object from outside does not hold those of its parts, and a function that runs as it is may read any object there. */
function shadowsReached({ shadows }: Outside, value: unknown): unknown[] {
  const reached = new Set(layoutOf([value], new Map()).map(({ source }) => memoryOf(source)));
  return [...shadows].flatMap(([object, shadow]) => (typeof value === 'function' || reached.has(memoryOf(object)) ? [shadow] : []));
}

/** Notes a use of numbers that no derivative shows. An object stands for every number in it. */
export function decide(sweep: Sweep, kind: string, site: string, x: unknown, dx: unknown, y?: unknown, dy?: unknown): void {
  const trace = sweep.trace!, decisions = trace.watch?.decisions, isComparison = !/^\w/.test(kind);
  if (!decisions) return;
  const { outside } = sweep;
  if (kind === 'unseen' ? outside?.exposed : kind === 'stopped' && isObject(dx)) trace.watch!.leak ??= { kind: kind as Leak['kind'], site };
  if (typeof x === 'number' && (!isComparison || typeof y === 'number')) {
    if (nodeIn(dx) || nodeIn(dy)) decisions.push({ kind, site, a: trace.operand(x, nodeIn(dx)), b: isComparison ? trace.operand(y as number, nodeIn(dy)) : 0 });
  } else if (!isComparison) {
    if (kind === 'truthy' || kind === 'finite' || kind === 'unseen') return;
    for (const a of nodesUnder([isObject(dx) && dx, outside?.exposed && isReference(x) && shadowsReached(outside, x)])) decisions.push({ kind, site, a, b: 0 });
  } else if (kind.length < 3 && (kind.startsWith('<') || kind.startsWith('>') || (x != null && y != null))) {
    // The other side is converted to a number.
    if (typeof x === 'number') decide(sweep, kind, site, x, dx, Number(y), 0);
    else if (typeof y === 'number') decide(sweep, kind, site, Number(x), 0, y, dy);
    if (/^[<>]/.test(kind) || isObject(x) !== isObject(y)) decide(sweep, 'exact', site, [x, y], [dx, dy].filter(isObject));
  }
}
