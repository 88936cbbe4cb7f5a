// Deep copies of arguments, which keep prototypes, accessors, sharing and the overlap of views.
import { isContainer } from '../../shapes/layout.ts';
import { type Holder, isObject, isTyped, type TypedType } from '../../values.ts';

const sealedByPrototype = /* @__PURE__ */ new WeakMap<object, boolean>();

/** Whether instances may have private fields or the engine's own slots, which no copy can have. */
function isSealed(prototype: object | null): boolean {
  if (!prototype || prototype === Object.prototype) return false;
  if (!sealedByPrototype.has(prototype)) {
    const { constructor } = prototype, source = typeof constructor === 'function' ? Function.prototype.toString.call(constructor) : '';
    sealedByPrototype.set(prototype, /\.#|__private|_classPrivate/.test(source) || Symbol.toStringTag in prototype || isSealed(Object.getPrototypeOf(prototype)));
  }
  return sealedByPrototype.get(prototype)!;
}

export class Copier {
  readonly #copies = new Map<unknown, unknown>();
  readonly #open: Holder[] = [];
  readonly #undo: (() => void)[];

  /** An object that cannot be copied is lent instead: its fields get the copies, and `undo` gains what puts them back. */
  constructor(undo: (() => void)[]) {
    this.#undo = undo;
  }

  copy<T>(value: T): T {
    const copy = this.#start(value);
    for (let source = this.#open.pop(); source; source = this.#open.pop()) this.#fill(source, this.#copies.get(source) as Holder);
    return copy as T;
  }

  #start(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (!this.#copies.has(value)) this.#copies.set(value, this.#blank(value));
    return this.#copies.get(value);
  }

  #blank(source: object): unknown {
    const prototype = Object.getPrototypeOf(source);
    if (ArrayBuffer.isView(source)) {
      const type = (globalThis as Holder)[(source as Float64Array)[Symbol.toStringTag]] as TypedType;
      return Object.setPrototypeOf(new type(this.#start(source.buffer) as ArrayBuffer, source.byteOffset, isTyped(source) ? source.length : source.byteLength), prototype);
    }
    if (/ArrayBuffer$/.test(prototype?.[Symbol.toStringTag])) return (source as ArrayBuffer).slice(0);
    if (source instanceof Date) return Object.setPrototypeOf(new Date(+source), prototype);
    if (!isContainer(source)) return source;
    this.#open.push(source);
    const builtIn = Array.isArray(source) ? [] : source instanceof Map ? new Map() : source instanceof Set ? new Set() : undefined;
    return builtIn ? Object.setPrototypeOf(builtIn, prototype) : isSealed(prototype) ? source : Object.create(prototype);
  }

  #fill(source: Holder, copy: Holder): void {
    if (source instanceof Map) for (const [key, value] of source) Map.prototype.set.call(copy, this.#start(key), this.#start(value));
    if (source instanceof Set) for (const value of source) Set.prototype.add.call(copy, this.#start(value));
    const isDense = Array.isArray(source) && Object.values(source).length === source.length && (!source.length || source.length - 1 in source);
    if (isDense) return source.forEach((item, i) => { copy[i] = this.#start(item); });
    for (const key of Reflect.ownKeys(source)) {
      const field = Object.getOwnPropertyDescriptor(source, key)!;
      if (copy === source) this.#undo.push(() => Reflect.defineProperty(source, key, field));
      Reflect.defineProperty(copy, key, 'value' in field ? { ...field, value: this.#start(field.value), writable: true } : field);
    }
  }
}
