// The function under check, as a map from one flat list of numbers to another. Every call gets its own copies of the arguments.
import { notScalar } from '../../errors.ts';
import { FIRST, type Frame, type Kernels } from '../../kernels.ts';
import { collectAdjoints, inputsOf, openInputs, shadowFrame, type Wrt } from '../../operators/inputs.ts';
import { record } from '../../operators/pullback.ts';
import { type Layout, layoutOf, type Part, pathTo, set } from '../../shapes/layout.ts';
import { addToCell, cellsOf } from '../../shapes/numbers.ts';
import { followShadows, resultLayout } from '../../shapes/results.ts';
import { Shape } from '../../shapes/shape.ts';
import type { Twins } from '../../shapes/twins.ts';
import { newSweep, settings } from '../../sweep.ts';
import { setTapeLimit } from '../../tape.ts';
import { traceCall, type Traced } from '../../trace/call.ts';
import { type AnyFunction, type Holder, isObject, isTyped } from '../../values.ts';
import { Copier } from './copies.ts';

/** A check does without a trace that is longer than this many bytes. */
const LONGEST_TRACE = 1 << 28;

/** Undefined if `run` throws, as it does if a tape outgrows `limit`. */
export function attempt<Result>(run: () => Result, limit = Infinity): Result | undefined {
  const usual = limit < settings.limit && setTapeLimit(limit);
  try {
    return run();
  } catch {
    return undefined;
  } finally {
    if (usual) setTapeLimit(usual);
  }
}

export const isSame = (a: Float64Array, b: Float64Array | undefined, tolerance = 0): boolean =>
  a.length === b?.length && a.every((number, i) => Object.is(number, b[i]) || Math.abs(number - b[i]) <= tolerance * Math.abs(number));

export class Subject {
  readonly kernels: Kernels;
  /** The inputs, and the results there. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The inputs that have a derivative. Where views overlap, a number is here once. */
  readonly inputs: number[];
  readonly #wrt: number[];
  readonly #frame: Frame;
  readonly #places: [Part, unknown][];
  /** What another argument shares with the inputs is a constant, so it is copied apart, unless the function can tell. */
  #isApart = false;
  #trace: [Traced | undefined] | undefined;

  constructor(kernels: Kernels, wrt: Wrt, frame: Frame) {
    [this.kernels, this.#wrt, this.#frame] = [kernels, [wrt].flat(), frame];
    const layout = layoutOf(inputsOf(wrt, frame.slice(FIRST), kernels.site), new Map()), shape = this.#shapeOf(layout);
    this.x = shape.numbers();
    // With each part for its own shadow, a cell says where its number is.
    this.#places = cellsOf(layout, layout as unknown as Twins) as unknown as [Part, unknown][];
    const { shadows } = openInputs(newSweep(), wrt, frame.slice(FIRST), kernels.site);
    shape.setCells(shadows, this.x.map((_, i) => i + 1));
    const owners = shape.cells(shadows);
    this.inputs = [...owners.keys()].filter((i) => owners[i] === i + 1);
    this.y = this.values(this.x);
    this.#isApart = true;
    this.#isApart = isSame(this.y, attempt(() => this.values(this.x)));
  }

  /** The watched call at `x`, where there can be one. */
  get traced(): Traced | undefined {
    return (this.#trace ??= [this.watch(this.x)])[0];
  }

  pathOf(input: number): string {
    return pathTo(...this.#places[input], (key) => `argument ${this.#wrt[key]}`);
  }

  /** The least relative change that an input can hold. */
  spacingOf(input: number): number {
    const { source } = this.#places[input][0], bytes = isTyped(source) ? source.BYTES_PER_ELEMENT : 8;
    return 2 ** (bytes === 8 ? -52 : bytes === 4 ? -23 : -10);
  }

  /** `x`, with `step` times `direction` added as nearly as each input can hold it. */
  moved(direction: Float64Array, step: number): Float64Array {
    return this.x.map((number, i) => {
      if (!direction[i]) return number;
      const { source } = this.#places[i][0], sum = number + step * direction[i];
      return !isTyped(source) || source.BYTES_PER_ELEMENT === 8 ? sum : source.BYTES_PER_ELEMENT === 4 ? Math.fround(sum) : (source.constructor as Float64ArrayConstructor).of(sum)[0];
    });
  }

  values(point: Float64Array): Float64Array {
    return this.#at(point, ([f, self], args) => {
      const value = (f as AnyFunction).apply(self, args);
      return this.#shapeOf(resultLayout(typeof value === 'number' || isObject(value) ? value : notScalar(this.kernels.site, value))).numbers();
    });
  }

  tangent(point: Float64Array, direction: Float64Array): Float64Array {
    const { site } = this.kernels;
    return this.#at(point, (frame, args) => {
      const sweep = newSweep(), { layout, shadows } = openInputs(sweep, this.#wrt, args, site);
      this.#shapeOf(layout).setCells(shadows, direction);
      const [value, shadow] = this.kernels.tangent!(sweep, frame, shadowFrame(this.#wrt, shadows[0])), result = resultLayout(value);
      return this.#shapeOf(result).cells(followShadows(sweep, result, [shadow], site));
    });
  }

  gradient(point: Float64Array, cotangent: Float64Array): Float64Array {
    return this.#at(point, (frame, args) => {
      const { inputs, layout, shadows, pull } = record(this.kernels, this.#wrt, frame, args);
      pull(() => cellsOf(layout, shadows).forEach((cell, i) => addToCell(cell, cotangent[i])));
      collectAdjoints(this.#wrt, inputs);
      return this.#shapeOf(inputs.layout).cells(inputs.shadows);
    });
  }

  watch(point: Float64Array, limit = LONGEST_TRACE): Traced | undefined {
    return this.kernels.watch && attempt(() => this.#at(point, (frame) => traceCall(this.kernels, this.#wrt, frame, 1, true)), limit);
  }

  #shapeOf(layout: Layout): Shape {
    return new Shape(layout, this.kernels.site);
  }

  #at<Result>(point: Float64Array, use: (frame: Frame, args: unknown[]) => Result): Result {
    const undo: (() => void)[] = [], own = new Copier(undo), others = this.#isApart ? new Copier(undo) : own;
    try {
      const isKept = this.#isApart && this.kernels.readOnly;
      const frame = this.#frame.map((value, slot) => (this.#wrt.includes(slot - FIRST) ? own.copy(value) : isKept ? value : others.copy(value)));
      point.forEach((number, i) => {
        if (Object.is(number, this.x[i])) return;
        const [{ source, parent }, key] = this.#places[i];
        if (parent) set(own.copy(source) as Holder, isObject(key) ? own.copy(key) : key, number);
        else frame[FIRST + this.#wrt[key as number]] = number;
      });
      return use(frame, frame.slice(FIRST));
    } finally {
      for (const restore of undo.reverse()) restore();
    }
  }
}
