// Products of a Jacobian with vectors of ones and zeros, by the compiled kernels. A vector is given as the ascending list of its ones.
import { FIRST, type Frame, type Kernels } from '../kernels.ts';
import { areSame, Cells, isNumberList } from '../shapes/cells.ts';
import { followShadows, resultLayout } from '../shapes/results.ts';
import type { Twins } from '../shapes/twins.ts';
import { acquire, release, type Sweep } from '../sweep.ts';
import { collectAdjoints, shadowFrame, type Wrt } from './inputs.ts';
import { record } from './pullback.ts';
import { RepeatedCall } from './repeated.ts';

export type Ones = ArrayLike<number>;

export const unitVectors = (length: number): Ones[] => Array.from({ length }, (_, i) => [i]);

const LANES = 8;

/** All the lanes cost as much as three to seven tangents, the more the cheaper the function's own arithmetic is. */
const FEWEST_FOR_LANES = 4;

/** How many of `count` directions the next call of the function takes. */
export const directionsAtOnce = ({ lanes }: Kernels, count: number): number => Math.min(count, lanes && count >= FEWEST_FOR_LANES ? LANES : 1);

/** Forward passes, each a call of the function. */
export class Forward {
  readonly repeated: RepeatedCall;
  readonly #kernels: Kernels;
  readonly #refuse: (site: string) => never;
  /** The numbers of the result, once it is known. */
  #numbers: Float64Array | undefined;

  /** `refuse` is called if two calls give different values. */
  constructor(kernels: Kernels, wrt: Wrt, frame: Frame, refuse: (site: string) => never) {
    this.repeated = new RepeatedCall(wrt, frame, kernels.site);
    this.#kernels = kernels;
    this.#refuse = refuse;
  }

  /** Every call must give a result with these numbers. */
  expect(numbers: Float64Array): void {
    if (this.#numbers && !areSame(this.#numbers, numbers)) this.#refuse(this.#kernels.site);
    this.#numbers = numbers;
  }

  /** One call of a kernel. Returns the cells of the result, for each of the first `count` sets of shadows. */
  call(kernel: NonNullable<Kernels['lanes']>, sweep: Sweep, lanes: Twins[], count: number): Float64Array[] {
    const { repeated } = this, [value, ...twins] = kernel(repeated.open(sweep), repeated.frame, ...lanes.map((shadows) => shadowFrame(repeated.wrt, shadows[0])));
    const layout = resultLayout(!sweep.outside && isNumberList(value) ? new Float64Array(value) : value), cells = new Cells(layout);
    this.expect(cells.numbers());
    return twins.slice(0, count).map((twin) => cells.read(followShadows(sweep, layout, [twin], this.#kernels.site), true));
  }

  /** For each call, its products and the index of the first. They last until the next, and may only be read. */
  *products(vectors: Ones[]): Generator<[Float64Array[], number]> {
    const { lanes, tangent } = this.#kernels, { repeated } = this, shadows: Twins[] = [];
    for (let first = 0, count = 0; first < vectors.length; first += count) {
      for (let i = 0; i < count; i++) repeated.cells.add(shadows[i], vectors[first - count + i], -1);
      count = directionsAtOnce(this.#kernels, vectors.length - first);
      for (let i = 0; i < count; i++) repeated.cells.add((shadows[i] ??= repeated.newShadows()), vectors[first + i], 1);
      // A lane that is left over repeats the first, which keeps every shadow of one kind.
      const sweep = acquire(), given = Array.from({ length: count > 1 ? LANES : 1 }, (_, i) => shadows[i < count ? i : 0]);
      const products = this.call((count > 1 ? lanes : tangent)!, sweep, given, count);
      release(sweep);
      yield [products, first];
    }
  }
}

/** Reverse passes over one recorded call. */
export interface Reverse {
  /** Those of the result. */
  cells: Cells;
  /** How many numbers the `wrt` arguments have. */
  width: number;
  /** A new list each time. */
  product(vector: Ones): Float64Array;
}

export function reverseOf(kernels: Kernels, wrt: Wrt, frame: Frame): Reverse {
  const { inputs, layout, shadows, pull } = record(kernels, wrt, frame, frame.slice(FIRST)), cells = new Cells(layout), columns = new Cells(inputs.layout);
  return {
    cells,
    width: columns.size,
    product(vector) {
      pull(() => cells.add(shadows, vector, 1));
      collectAdjoints(wrt, inputs);
      return columns.read(inputs.shadows);
    },
  };
}
