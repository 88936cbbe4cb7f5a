import { badRule } from './errors.ts';
import { type Companions, companionsOf, FIRST, type Frame, type Kernels } from './kernels.ts';
import { clearNumbers } from './shadows/create.ts';
import { hasOwnShadow, memoryOf, outsideOf } from './shadows/outside.ts';
import { get, holdsNumber, type Layout, layoutOf, set } from './shapes/layout.ts';
import { followShadows } from './shapes/results.ts';
import { matchTwins, newShadows, newZeros, readShadows, type Twins, writeShadows } from './shapes/twins.ts';
import type { Sweep } from './sweep.ts';
import { type AnyFunction, describe, isList, isObject, isTyped, times, type Typed } from './values.ts';

/** A derivative for a function from numbers to a number. */
export interface PartialsRule<F extends AnyFunction> {
  /** The partial derivative by each argument. */
  partials(...args: Parameters<F>): ArrayLike<number>;
}

/** A derivative for a function of any shapes, as its products with a tangent and with a cotangent. */
export interface ProductsRule<F extends AnyFunction> {
  /** The result's tangent, given one for each argument. */
  jvp(args: Parameters<F>, result: ReturnType<F>, tangents: Parameters<F>): ReturnType<F>;
  /** A cotangent for each argument, given the result's. One that is undefined counts as zero. */
  vjp(args: Parameters<F>, result: ReturnType<F>, cotangent: ReturnType<F>): unknown[];
}

export interface RuledCompanions extends Companions {
  rule: Partial<PartialsRule<AnyFunction> & ProductsRule<AnyFunction>>;
}

type Sweeps = Required<Pick<Kernels, 'tangent' | 'forward' | 'reverse'>>;

const argumentsOf = (frame: Frame): unknown[] => frame.slice(FIRST);

/** `x`, as a constant: no derivative flows through the result. */
export function stopGradient<T>(x: T): T {
  return x;
}

function fromPartials(f: AnyFunction, rule: PartialsRule<AnyFunction>, site: string): Sweeps {
  function evaluate(sweep: Sweep, frame: Frame, shadows: Frame): [number, ArrayLike<number>] {
    const args = argumentsOf(frame), value = f.apply(frame[1], args), partials = rule.partials(...args);
    if (typeof value !== 'number') badRule(site, `partials needs a number for a result, not ${describe(value)}. Give jvp and vjp instead`);
    // An array method also passes the index and the array, which neither the function nor its rule asks for.
    args.slice(0, f.length && isList(partials) ? Math.max(f.length, partials.length) : undefined).forEach((arg, i) => {
      if (typeof arg === 'number' && (!isList(partials) || typeof partials[i] !== 'number')) badRule(site, `partials must return a list with a number for argument ${i}`);
      if (isObject(arg) && (hasOwnShadow(sweep, arg, shadows[FIRST + i]) || sweep.outside?.exposed)) {
        badRule(site, `argument ${i} is ${describe(arg)}, for which partials cannot give a derivative. Give jvp and vjp, or pass stopGradient(value)`);
      }
    });
    return [value, partials];
  }
  const isCell = (frame: Frame, shadows: Frame, slot: number): boolean => typeof frame[slot] === 'number' && typeof shadows[slot] === 'number';
  return {
    tangent(sweep, frame, shadows) {
      const [value, partials] = evaluate(sweep, frame, shadows);
      let tangent = 0;
      for (let slot = FIRST; slot < frame.length; slot++) if (isCell(frame, shadows, slot)) tangent += times(shadows[slot] as number, partials[slot - FIRST] ?? 0);
      return [value, tangent];
    },
    forward(sweep, frame, shadows) {
      const [value, partials] = evaluate(sweep, frame, shadows), kept = Array.from(partials);
      sweep.objects[sweep.count++] = (seed: number): void => {
        for (let slot = FIRST; slot < frame.length; slot++) if (isCell(frame, shadows, slot)) (shadows[slot] as number) += times(seed, kept[slot - FIRST] ?? 0);
      };
      return [value, undefined];
    },
    reverse,
  };
}

function reverse(sweep: Sweep, seed: number): void {
  (sweep.objects[--sweep.count] as (seed: number) => void)(seed);
}

/** A deep copy of what a layout holds now. */
function copyOf(layout: Layout, site: string): Twins {
  const copy = newZeros(layout, site);
  for (const part of layout) {
    if (isTyped(part.source)) (copy[part.index] as unknown as Typed).set(part.source);
    part.keys.forEach((key, i) => { if (holdsNumber(part, i)) set(copy[part.index]!, key, part.values[i]); });
  }
  return copy;
}

const isUnchanged = (layout: Layout, copy: Twins): boolean => layout.every(({ source, index, keys, values }) =>
  isTyped(source) ? source.every((value, i) => Object.is(value, copy[index]![i]))
  : source instanceof Set || ((!Array.isArray(source) || source.length === copy[index]!.length) && keys.every((key, i) => Object.is(get(source, key), values[i]))));

function fromProducts(f: AnyFunction, rule: ProductsRule<AnyFunction>, site: string): Sweeps {
  function evaluate(sweep: Sweep, frame: Frame, frameShadows: Frame) {
    // Each argument has its own layout, since the rule treats one object in two places as two.
    const args = argumentsOf(frame), roots = args.map((_, i) => [frameShadows[FIRST + i]]), objects = new Set<unknown>();
    const inputs = args.map((arg, i) => {
      const layout = layoutOf([arg], new Map());
      for (const { source } of layout) objects.add(memoryOf(source));
      return { layout, shadows: followShadows(sweep, layout, roots[i], site), copy: copyOf(layout, site) };
    });
    const value = f.apply(frame[1], args), layout = layoutOf([value], new Map());
    if (!inputs.every((input) => isUnchanged(input.layout, input.copy))) badRule(site, 'the function changed an argument, which a rule cannot describe. Return a new value instead');
    for (const { source } of layout) if (objects.has(memoryOf(source))) outsideOf(sweep).shared.add(memoryOf(source));
    // A function may fill the same buffer each time, which then has the same shadow.
    const shadows = newShadows(layout, site), { filled } = outsideOf(sweep);
    if (layout.length === 2 && isList(value) && !objects.has(memoryOf(value))) shadows[0]![0] = shadows[1] = filled.get(value) ?? filled.set(value, shadows[1]!).get(value);
    return { args, inputs, value, layout, shadows };
  }
  const read = (layout: Layout, shadows: Twins): unknown => {
    const twins = newZeros(layout, site);
    readShadows(layout, shadows, twins);
    return twins[0]![0];
  };
  return {
    tangent(sweep, frame, frameShadows) {
      const { args, inputs, value, layout, shadows } = evaluate(sweep, frame, frameShadows);
      const tangent = rule.jvp(args, value, inputs.map((input) => read(input.layout, input.shadows)));
      writeShadows(layout, matchTwins(layout, [tangent], site, () => 'the result of jvp'), shadows, false);
      return [value, shadows[0]![0]];
    },
    forward(sweep, frame, frameShadows) {
      const { inputs, value, layout, shadows } = evaluate(sweep, frame, frameShadows), result = copyOf(layout, site)[0]![0];
      sweep.objects[sweep.count++] = (seed: number): void => {
        if (typeof value === 'number') shadows[0]![0] = seed;
        const cotangent = read(layout, shadows);
        const isZero = (shadow: unknown): boolean => Object.values(shadow instanceof Map ? [...shadow.values()].flat() : (shadow as object)).every((cell) => typeof cell !== 'number' || cell === 0);
        if (shadows.every(isZero)) return;
        for (const shadow of shadows) (shadow instanceof Map ? [...shadow.values()] : [shadow!]).forEach(clearNumbers);
        const cotangents = rule.vjp(inputs.map((input) => input.copy[0]![0]), result, cotangent);
        if (!Array.isArray(cotangents)) badRule(site, `vjp must return a list with a cotangent for each argument, not ${describe(cotangents)}`);
        inputs.forEach((input, i) => {
          if (cotangents[i] === undefined || cotangents[i] === null) return;
          const root = input.shadows[0]!;
          root[0] = frameShadows[FIRST + i];
          writeShadows(input.layout, matchTwins(input.layout, [cotangents[i]], site, () => `the result of vjp[${i}]`), input.shadows, true);
          frameShadows[FIRST + i] = root[0];
        });
      };
      return [value, shadows[0]![0]];
    },
    reverse,
  };
}

/**
 * `f` with a derivative of your own, in place of the one that its source would give.
 * `f` may be opaque. It must not change its arguments, and anything else that it reads is a constant.
 */
export function withRule<F extends AnyFunction>(f: F, rule: PartialsRule<F> | ProductsRule<F>): F {
  const site = `withRule(${(typeof f === 'function' && f.name) || 'f'})`;
  if (typeof f !== 'function') badRule(site, `expected a function, not ${describe(f)}`);
  const has = (name: string): boolean => isObject(rule) && typeof (rule as unknown as Record<string, unknown>)[name] === 'function';
  if (!has('partials') && !(has('jvp') && has('vjp'))) badRule(site, 'give either partials, or both jvp and vjp');
  const ruled = function (this: unknown, ...args: unknown[]): unknown { return f.apply(this, args); };
  const sweeps = has('partials') ? fromPartials(f, rule as PartialsRule<F>, site) : fromProducts(f, rule as ProductsRule<F>, site);
  // A rule whose code has higher orders gives them to its function.
  const code = (rule as RuledCompanions['rule'])[has('partials') ? 'partials' : 'jvp'];
  const $ad: RuledCompanions = { format: 1, primal: ruled, site, rule, ...sweeps, derive: companionsOf(code, site)?.derive };
  return Object.defineProperties(ruled, { name: { value: f.name }, length: { value: f.length }, $ad: { value: $ad } }) as unknown as F;
}
