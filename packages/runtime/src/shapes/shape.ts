// The numbers of a value as one flat list, depth first, and values of the same shape from such lists.
import { isFloats, isTyped, type Typed } from '../values.ts';
import { get, holdsNumber, type Layout, type Part, set } from './layout.ts';
import { cellOf, matchTwins, newShadows, newZeros, type Twins } from './twins.ts';

/** Positions `start` up to `end` of one part hold numbers, which are those from `offset` on in the list. */
export interface Run {
  part: Part;
  start: number;
  end: number;
  offset: number;
}

export function runsOf(layout: Layout): Run[] {
  const runs: Run[] = [], seen = new Set<Part>(), stack: [Part, number][] = [[layout[0], 0]];
  let offset = 0;
  while (stack.length) {
    const [part, start] = stack.pop()!;
    let end = isTyped(part.source) ? part.source.length : start;
    while (end < part.keys.length && holdsNumber(part, end)) end++;
    if (end > start) runs.push({ part, start, end, offset });
    offset += end - start;
    if (end + 1 < part.keys.length) stack.push([part, end + 1]);
    const child = part.children[end];
    if (child && seen.size < seen.add(child).size) stack.push([child, 0]);
  }
  return runs;
}

const holdsIntegers = ({ source }: Part): boolean => isTyped(source) && !isFloats(source);

export class Shape {
  /** That of a list of values. */
  readonly layout: Layout;
  readonly size: number;
  readonly #runs: Run[];
  readonly #site: string;

  constructor(layout: Layout, site: string) {
    this.layout = layout;
    this.#runs = runsOf(layout);
    this.#site = site;
    this.size = this.#runs.reduce((size, { start, end }) => size + end - start, 0);
  }

  /** Whether a value of this shape would round the numbers that it is given. */
  get isRounded(): boolean {
    return this.layout.some(({ source }) => isTyped(source) && source.BYTES_PER_ELEMENT < 8 && isFloats(source));
  }

  /** Its own numbers. */
  numbers(): Float64Array {
    return this.#read(({ source, values }, i) => (isTyped(source) ? source[i] : values[i]));
  }

  /** The numbers of a list of values that must have this shape. `names` says what to call each in an error. */
  flatten(values: unknown[], names: (key: number) => string): Float64Array {
    const twins = matchTwins(this.layout, values, this.#site, names);
    return this.#read(({ index, keys }, i) => (keys.length ? get(twins[index]!, keys[i]) : twins[index]![i]));
  }

  /** New objects of this shape, of which the first is the list of values. With `asDerivative`, integer arrays stay zero. */
  make(numbers: ArrayLike<number>, asDerivative = true): Twins {
    const twins = newZeros(this.layout, this.#site);
    for (const { part, start, end, offset } of this.#runs) {
      const twin = twins[part.index]!;
      if (!isTyped(twin)) for (let i = start; i < end; i++) set(twin, part.keys[i], numbers[offset + i - start]);
      else if (!(asDerivative && holdsIntegers(part))) for (let i = 0; i < end; i++) (twin as Typed)[i] = numbers[offset + i];
    }
    return twins;
  }

  /** What the cells of its shadows hold. */
  cells(shadows: Twins): Float64Array {
    return this.#read((part, i) => {
      if (!part.keys.length) return shadows[part.index]?.[i];
      const [holder, key] = cellOf(part, shadows[part.index], i);
      return holder?.[key];
    });
  }

  /** New shadows with these cells. Returns the list of those of the values. */
  shadows(cells: ArrayLike<number>): unknown[] {
    const shadows = newShadows(this.layout, this.#site);
    this.setCells(shadows, cells);
    return shadows[0] as unknown as unknown[];
  }

  setCells(shadows: Twins, numbers: ArrayLike<number>): void {
    for (const { part, start, end, offset } of this.#runs) {
      const shadow = shadows[part.index];
      for (let i = start; i < end; i++) {
        const [holder, key] = part.keys.length ? cellOf(part, shadow, i) : [shadow, i];
        if (holder) holder[key] = numbers[offset + i - start];
      }
    }
  }

  #read(at: (part: Part, i: number) => unknown): Float64Array {
    const numbers = new Float64Array(this.size);
    for (const { part, start, end, offset } of this.#runs) {
      for (let i = start; i < end; i++) {
        const number = at(part, i);
        numbers[offset + i - start] = typeof number === 'number' ? number : 0;
      }
    }
    return numbers;
  }
}
