// The shadow cells of a layout in one order, for the rows and columns of a matrix. Lists are moved whole, where they can be.
import { isFloat64, isFloats, isTyped } from '../values.ts';
import type { Layout } from './layout.ts';
import { type Run, runsOf } from './shape.ts';
import { cellOf, type Twins } from './twins.ts';

/** An array of numbers alone, with no holes. A typed array of its length has the same cells, and a far cheaper layout. */
export function isNumberList(value: unknown): value is number[] {
  if (!Array.isArray(value)) return false;
  for (let i = 0; i < value.length; i++) if (typeof value[i] !== 'number') return false;
  return Object.values(value).length === value.length;
}

export function areSame(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && (a[i] === a[i] || b[i] === b[i])) return false;
  return true;
}

export class Cells {
  readonly size: number;
  readonly #runs: Run[];

  constructor(layout: Layout) {
    this.#runs = runsOf(layout);
    this.size = this.#runs.reduce((size, { start, end }) => size + end - start, 0);
  }

  /** The layout's own numbers. */
  numbers(): Float64Array {
    const numbers = new Float64Array(this.size);
    for (const { part: { source, values }, start, end, offset } of this.#runs) {
      if (isTyped(source)) numbers.set(isFloats(source) ? source : Array.from(source, Number), offset);
      else for (let i = start; i < end; i++) numbers[offset + i - start] = values[i] as number;
    }
    return numbers;
  }

  /** What the cells hold. With `mayShare`, that may be a shadow itself. */
  read(shadows: Twins, mayShare = false): Float64Array {
    const first = this.#runs.length === 1 && shadows[this.#runs[0].part.index];
    if (mayShare && first && isFloat64(first) && first.length === this.size) return first;
    const numbers = new Float64Array(this.size);
    for (const { part, start, end, offset } of this.#runs) {
      const shadow = shadows[part.index], { keys } = part;
      if (!shadow) continue;
      if (isFloat64(shadow) && !keys.length && shadow.length === end) numbers.set(shadow, offset);
      else for (let i = start; i < end; i++) {
        let cell;
        if (!keys.length) cell = shadow[i];
        else {
          const [holder, key] = cellOf(part, shadow, i);
          cell = holder?.[key];
        }
        if (typeof cell === 'number') numbers[offset + i - start] = cell;
      }
    }
    return numbers;
  }

  /** Adds `amount` to some cells, given in ascending order, or to each its own amount. A constant has no cell. */
  add(shadows: Twins, indices: ArrayLike<number>, amount: number | ArrayLike<number>): void {
    for (let k = 0; k < indices.length;) {
      const { part, start, end, offset } = this.#runAt(indices[k]), shadow = shadows[part.index], list = !part.keys.length && (shadow as unknown as number[] | undefined);
      for (; k < indices.length && indices[k] < offset + end - start; k++) {
        const i = start + indices[k] - offset, term = typeof amount === 'number' ? amount : amount[k];
        if (list) {
          if (typeof list[i] === 'number') list[i] += term;
        } else {
          const [holder, key] = cellOf(part, shadow, i);
          if (typeof holder?.[key] === 'number') holder[key] += term;
        }
      }
    }
  }

  #runAt(index: number): Run {
    let low = 0;
    for (let high = this.#runs.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.#runs[middle].offset <= index) low = middle;
      else high = middle;
    }
    return this.#runs[low];
  }
}
