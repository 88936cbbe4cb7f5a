import { notScalar, wrongShape } from '../errors.ts';
import { FIRST, type Frame, type Kernels } from '../kernels.ts';
import { get, type Layout, pathTo } from '../shapes/layout.ts';
import { isBare } from '../shapes/plain.ts';
import { matchTwins, readShadows, type Twins } from '../shapes/twins.ts';
import { acquire, newSweep } from '../sweep.ts';
import { type AnyFunction, describe, type Holder, isFloats, isObject, isTyped } from '../values.ts';
import { sweepBoth } from './gradient.ts';
import { gradientOf, namesOf, openInputs, shadowFrame, unpacked, type Wrt } from './inputs.ts';

/** An `out` that can serve as the shadow of these inputs, for as long as neither changes its structure. */
interface Pairing {
  layout: Layout;
  twins: Twins;
}

const pairings = new WeakMap<object, Pairing>();

/** The twins under `out`, which must be able to hold a gradient, with the inputs' sharing. */
function matchOut(layout: Layout, wrt: Wrt, out: unknown, site: string): Twins {
  const names = namesOf(wrt, 'out'), twins = matchTwins(layout, unpacked(wrt, out), site, names);
  if (!isObject(out)) wrongShape(site, 'out', out, 'an array or object (use grad for a number)');
  const owners = new Set<unknown>();
  for (const part of layout) {
    const twin = twins[part.index]!, fault = (expected: string): never => wrongShape(site, pathTo(part.parent!, part.key, names), twin, expected);
    if (owners.has(twin)) fault('an object of its own');
    owners.add(twin);
    if (isTyped(twin) && !isFloats(twin) && !(isTyped(part.source) && !isFloats(part.source))) fault(describe(part.source));
    part.children.forEach((child, i) => {
      const found = twin instanceof Set ? undefined : get(twin, part.keys[i]);
      if (child && found && found !== twins[child.index]) wrongShape(site, pathTo(part, part.keys[i], names), found, `the same object as ${pathTo(child.parent!, child.key, names)}`);
    });
  }
  return twins;
}

function canPair(layout: Layout, twins: Twins, args: unknown[]): boolean {
  const memory = new Set<unknown>(args.map((arg) => (isTyped(arg) ? arg.buffer : arg)));
  for (const { source } of layout) memory.add(isTyped(source) ? source.buffer : source);
  return layout.every(({ source, index, keys, values }) => {
    const twin = twins[index]!, own = isTyped(twin) ? twin.buffer : twin;
    if (memory.has(own) && index > 0) return false;
    memory.add(own);
    if (isTyped(source) || isTyped(twin)) return source instanceof Float64Array && twin instanceof Float64Array;
    if (Array.isArray(source)) return typeof keys[0] !== 'string' && values.every((value, i) => typeof value === 'number' || typeof twin[i] !== 'number');
    // Anything inherited or hidden would be taken for a cell.
    const prototype = Object.getPrototypeOf(source);
    return Object.getPrototypeOf(twin) === prototype && isBare(prototype)
      && Reflect.ownKeys(source).length === keys.length && Reflect.ownKeys(twin).length === keys.length
      && values.every((value, i) => typeof value === 'number' || typeof twin[keys[i] as string] !== 'number');
  });
}

function clearFloats(x: Float64Array, out: Float64Array): boolean {
  const { length } = out;
  if (length !== x.length) return false;
  if (length > 32) out.fill(0);
  else for (let i = 0; i < length; i++) out[i] = 0;
  return true;
}

function clearArray(source: unknown[], twin: unknown[], { values, children }: Layout[0], twins: Twins): boolean {
  if (source.length !== values.length || twin.length !== values.length) return false;
  for (let i = 0; i < values.length; i++) {
    const child = children[i];
    if (typeof values[i] === 'number') {
      if (typeof source[i] !== 'number') return false;
      twin[i] = 0;
    } else if (source[i] !== values[i] || (child && twin[i] !== twins[child.index])) return false;
  }
  return true;
}

function clearObject(source: Holder, twin: Holder, { keys, values, children }: Layout[0], twins: Twins): boolean {
  let i = 0;
  for (const key in source) {
    const value = source[key];
    if (key !== keys[i]) return false;
    if (typeof values[i] !== 'number') {
      if (value !== values[i] || (children[i] && twin[key] !== twins[children[i]!.index])) return false;
    } else if (typeof value !== 'number') return false;
    // V8 makes a store fast only if it always has the same key, so each of the first few fields has its own.
    else if (i === 0) twin[key] = 0;
    else if (i === 1) twin[key] = 0;
    else if (i === 2) twin[key] = 0;
    else twin[key] = 0;
    i++;
  }
  return i === keys.length;
}

/** Zeroes `out`, and says whether the pairing still holds. */
function clear({ layout, twins }: Pairing): boolean {
  for (let i = 1; i < layout.length; i++) {
    const part = layout[i], source: unknown = part.source, twin: unknown = twins[i];
    const holds = source instanceof Float64Array ? clearFloats(source, twin as Float64Array)
      : Array.isArray(source) ? clearArray(source, twin as unknown[], part, twins)
      : clearObject(source as Holder, twin as Holder, part, twins);
    if (!holds) return false;
  }
  return true;
}

/** Runs both sweeps for a call whose shadows were made without one. */
function sweeperFor(kernels: Kernels): (frame: Frame, shadows: Frame) => number {
  const { gradient, site } = kernels, shared = kernels.stateless && newSweep();
  if (!shared) return (frame, shadows) => sweepBoth(kernels, acquire(), frame, shadows);
  return (frame, shadows) => {
    const value = gradient!(shared, frame, shadows);
    return typeof value === 'number' ? value : notScalar(site, value);
  };
}

/** Spelled out for short lists, since V8 then allocates nothing for a kernel that it inlines. */
const frameOf = (callee: unknown, self: unknown, args: unknown[]): Frame =>
  (args.length === 1 ? [callee, self, args[0]] : args.length === 2 ? [callee, self, args[0], args[1]] : [callee, self, ...args]);

export function linkGradInto(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  const { site, closed } = kernels, direct = typeof wrt === 'number' && kernels.readOnly, sweepDirect = sweeperFor(kernels);

  function general(out: unknown, frame: Frame): number {
    const args = frame.slice(FIRST), pairing = direct && isObject(out) ? pairings.get(out) : undefined;
    if (pairing && pairing.layout[0].values[0] === args[wrt as number] && !args.includes(out) && clear(pairing)) {
      return sweepDirect(frame, shadowFrame(wrt, [out]));
    }
    const sweep = acquire(), inputs = openInputs(sweep, wrt, args, site), { layout } = inputs, twins = matchOut(layout, wrt, out, site);
    if (direct && canPair(layout, twins, args)) {
      pairings.set(out as object, { layout, twins });
      readShadows(layout, [], twins);
      return sweepBoth(kernels, sweep, frame, shadowFrame(wrt, [out]));
    }
    const value = sweepBoth(kernels, sweep, frame, inputs.frame);
    gradientOf(wrt, inputs, site, twins);
    return value;
  }

  // The function may read `out` under another name, so it is written only at the end.
  let spare: Float64Array | undefined;
  function throughSpare(out: Float64Array, frame: Frame): number {
    const shadow = spare?.length === out.length ? spare : new Float64Array(out.length);
    spare = undefined;
    clearFloats(out, shadow);
    const value = sweepDirect(frame, [undefined, undefined, shadow]);
    out.set((spare = shadow));
    return value;
  }

  // The last pair of Float64Arrays that was found not to overlap. Until there is one, it is an object that no caller has.
  let lastOut: unknown = {}, lastInput: unknown;
  function isFlat(out: unknown, x: unknown): boolean {
    if (!(direct && wrt === 0 && x instanceof Float64Array && out instanceof Float64Array) || out.buffer === x.buffer) return false;
    if (out.length <= 4096) [lastOut, lastInput] = [out, x];
    return true;
  }

  return function (this: unknown, out: unknown, ...args: unknown[]) {
    const x = args[0];
    if (!((out === lastOut && x === lastInput) || isFlat(out, x)) || (out as Float64Array).length !== (x as Float64Array).length) return general(out, [callee, this, ...args]);
    if (!closed) return throughSpare(out as Float64Array, frameOf(callee, this, args));
    clearFloats(x as Float64Array, out as Float64Array);
    return sweepDirect(frameOf(callee, this, args), [undefined, undefined, out]);
  };
}
