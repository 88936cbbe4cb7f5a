// Plain data can be its own shadow, so that a gradient is made in one walk and needs no layout.
import { type Holder, isFloat64, isObject } from '../values.ts';

const bareByPrototype = new WeakMap<object, boolean>();

/** Whether nothing that an object inherits could be taken for a cell. */
export function isBare(prototype: object | null): boolean {
  if (!prototype || prototype === Object.prototype) return true;
  if (!bareByPrototype.has(prototype)) {
    const isInert = (field: PropertyDescriptor): boolean => 'value' in field && typeof field.value !== 'number' && !isObject(field.value);
    const isOrdinary = prototype !== Date.prototype && !(Symbol.toStringTag in prototype);
    bareByPrototype.set(prototype, isOrdinary && Object.values(Object.getOwnPropertyDescriptors(prototype)).every(isInert) && isBare(Object.getPrototypeOf(prototype)));
  }
  return bareByPrototype.get(prototype)!;
}

/** An empty twin, or for an array a copy, which keeps the kind of elements that V8 has chosen. */
function blankFor(source: Holder): Holder | undefined {
  const prototype = Object.getPrototypeOf(source);
  if (prototype === Array.prototype) return (source as unknown as unknown[]).slice() as unknown as Holder;
  return prototype === Object.prototype ? {} : isBare(prototype) ? Object.create(prototype) : undefined;
}

/** Zeros in the shape of `root`, or undefined unless it is made of arrays, separate Float64Arrays and objects with fields alone. */
export function plainZeros(root: Holder): Holder | undefined {
  const zeros = new Map<unknown, Holder | undefined>(), open: Holder[] = [];
  let isPlain = true;
  function zeroOf(value: unknown): unknown {
    if (!isObject(value)) return typeof value === 'number' ? 0 : value;
    let zero = zeros.get(value);
    if (zero) return zero;
    if (isFloat64(value)) {
      if (!zeros.has(value.buffer)) zeros.set(value.buffer, undefined).set(value, (zero = new Float64Array(value.length) as unknown as Holder));
    } else if ((zero = blankFor(value))) zeros.set(open[open.push(value) - 1], zero);
    isPlain &&= !!zero;
    return zero;
  }
  const result = zeroOf(root) as Holder;
  for (let i = 0; i < open.length && isPlain; i++) {
    const source = open[i], zero = zeros.get(source)!;
    if (Array.isArray(zero)) for (let k = 0; k < zero.length; k++) if (zero[k] !== undefined) zero[k] = zeroOf(zero[k]);
    for (const key of Array.isArray(zero) ? [] : Object.getOwnPropertyNames(source)) {
      const field = Object.getOwnPropertyDescriptor(source, key)!;
      if (!field.enumerable || field.get || field.set || key === '__proto__' || key === 'ownerDocument') return undefined;
      zero[key] = zeroOf(field.value);
    }
  }
  return isPlain ? result : undefined;
}
