/** Anything that holds values under keys. Shadows and gradients are read and written this way. */
export type Holder = Record<PropertyKey, unknown>;

export type Typed = Float64Array;
export type TypedType = Float64ArrayConstructor;
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the widest function type needs `any`
export type AnyFunction = (...args: any[]) => any;

export const isObject = (value: unknown): value is Holder => typeof value === 'object' && value !== null;

export const isReference = (value: unknown): value is Holder => isObject(value) || typeof value === 'function';

export const isTyped = (value: unknown): value is Typed => ArrayBuffer.isView(value) && 'length' in value;

/** Not one of a subclass. */
export const isFloat64 = (value: object): value is Typed => value instanceof Float64Array && value.constructor === Float64Array;

export const isList = (value: unknown): value is unknown[] => Array.isArray(value) || isTyped(value);

export const isCollection = (value: unknown): value is Map<unknown, unknown> => value instanceof Map || value instanceof Set;

/** Only these typed arrays can hold a derivative: storing in any other rounds to an integer. */
export const isFloats = (value: Typed): boolean => /^Float/.test(value[Symbol.toStringTag]);

export const overlap = (a: Typed, b: Typed): boolean =>
  a.buffer === b.buffer && a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;

/** Names a value's type for an error message. */
export const describe = (value: unknown): string =>
  isObject(value)
    ? `${value.constructor?.name || 'object'}${isList(value) ? ` of length ${value.length}` : ''}`
    : value === null ? 'null' : typeof value;

/** `weight * partial`, except that zero beats infinity, and a zero weight beats NaN too. */
export function times(weight: number, partial: number): number {
  return weight === 0 || (partial === 0 && weight === weight) ? 0 : weight * partial;
}
