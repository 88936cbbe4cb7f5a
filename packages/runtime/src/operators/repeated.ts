// What is needed to call a repeatable function several times for one derivative. It writes to no argument, so one call's shadows may serve the next.
import { FIRST, type Frame } from '../kernels.ts';
import { accessorsOf } from '../shadows/create.ts';
import { isContainer, type Layout, layoutOf, type Part } from '../shapes/layout.ts';
import { Cells, isNumberList } from '../shapes/cells.ts';
import { newShadows, type Twins } from '../shapes/twins.ts';
import type { Sweep } from '../sweep.ts';
import { isCollection, isTyped } from '../values.ts';
import { inputsOf, type Wrt } from './inputs.ts';

/** An iterator or a getter may not give the same thing twice. */
export function mayRunCode(args: unknown[]): boolean {
  const found = new Set<object>([args]);
  for (const source of found) {
    if (!Array.isArray(source) && !isCollection(source) && (Symbol.iterator in source || accessorsOf(source).length > 0)) return true;
    for (const value of isCollection(source) ? source.values() : Object.values(source)) if (isContainer(value) && !isTyped(value)) found.add(value);
  }
  return false;
}

/** A call that may be made again, with new shadows for its `wrt` arguments. */
export class RepeatedCall {
  readonly wrt: Wrt;
  readonly frame: Frame;
  /** Those of the `wrt` arguments. */
  readonly layout: Layout;
  readonly cells: Cells;
  readonly #site: string;
  readonly #parts = new Map<unknown, Part>();
  /** The one `wrt` argument, if it is an array of numbers. */
  readonly #list: number[] | false;

  constructor(wrt: Wrt, frame: Frame, site: string) {
    const inputs = inputsOf(wrt, frame.slice(FIRST), site);
    this.wrt = wrt;
    this.frame = frame;
    this.#site = site;
    this.#list = inputs.length === 1 && isNumberList(inputs[0]) && inputs[0];
    this.layout = this.#list ? layoutOf([new Float64Array(this.#list.length)]) : layoutOf(inputs, this.#parts);
    this.cells = new Cells(this.layout);
  }

  newShadows(): Twins {
    // As -0 is no integer, V8 stores it as it will store the derivatives.
    const zeros = this.#list && new Array<number>(this.#list.length).fill(-0);
    return zeros ? ([[zeros], zeros] as unknown as Twins) : newShadows(this.layout, this.#site);
  }

  /** Readies a sweep for one call. */
  open(sweep: Sweep): Sweep {
    if (!this.#list) sweep.inputs = this.#parts;
    return sweep;
  }
}
