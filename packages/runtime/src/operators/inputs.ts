import { badArgument, badOption } from '../errors.ts';
import { FIRST, type Frame } from '../kernels.ts';
import { isContainer, type Layout, layoutOf } from '../shapes/layout.ts';
import { newShadows, newZeros, readShadows, type Twins } from '../shapes/twins.ts';
import type { Sweep } from '../sweep.ts';

export type Wrt = number | readonly number[];

/** The options of every operator. */
export interface Options<W extends Wrt = Wrt> {
  /** The index of the argument to differentiate by, or a list of them. The default is 0. */
  wrt?: W;
}

/** The `wrt` arguments of one call. The root of the layout is the list of them. */
export interface Inputs {
  layout: Layout;
  shadows: Twins;
  /** The shadow of the call's frame. */
  frame: Frame;
}

/** `extra` is the operator's other option, if it has one. */
export function checkedWrt(operator: string, options: Options | undefined, extra?: string): Wrt {
  const other = Object.keys(options ?? {}).find((key) => key !== 'wrt' && key !== extra);
  if (other) badOption(operator, 'an option', other, extra ? `wrt or ${extra}` : 'wrt');
  const wrt = options?.wrt ?? 0, list = [wrt].flat();
  if (!list.length || new Set(list).size < list.length || !list.every((index) => Number.isInteger(index) && index >= 0)) {
    badOption(operator, 'wrt', wrt, 'an argument index, or a list of different ones');
  }
  return wrt;
}

const listed = (wrt: Wrt): readonly number[] => (typeof wrt === 'number' ? [wrt] : wrt);

/** Shapes a list with one item for each `wrt` argument as the caller expects it, and back. */
export const packed = (wrt: Wrt, list: unknown): unknown => (typeof wrt === 'number' ? (list as unknown[])[0] : list);
export const unpacked = (wrt: Wrt, value: unknown): unknown[] => (typeof wrt === 'number' ? [value] : Array.isArray(value) ? value : []);

export const namesOf = (wrt: Wrt, name: string) => (key: number): string => (typeof wrt === 'number' ? name : `${name}[${key}]`);

/** Spreads one shadow for each `wrt` argument over a frame. */
export function shadowFrame(wrt: Wrt, root: unknown): Frame {
  const frame: Frame = [];
  listed(wrt).forEach((index, i) => { frame[FIRST + index] = (root as unknown[])[i]; });
  return frame;
}

export const inputsOf = (wrt: Wrt, args: unknown[], site: string): unknown[] =>
  listed(wrt).map((index) => (typeof args[index] === 'number' || isContainer(args[index]) ? args[index] : badArgument(site, index, args)));

export function openInputs(sweep: Sweep, wrt: Wrt, args: unknown[], site: string): Inputs {
  const layout = layoutOf(inputsOf(wrt, args, site), (sweep.inputs = new Map())), shadows = newShadows(layout, site);
  return { layout, shadows, frame: shadowFrame(wrt, shadows[0]) };
}

/** The adjoint of a number that is itself an argument is left in the frame. This moves it to the root shadow. */
export function collectAdjoints(wrt: Wrt, { shadows, frame }: Omit<Inputs, 'layout'>): void {
  listed(wrt).forEach((index, i) => {
    shadows[0]![i] = frame[FIRST + index];
    if (typeof frame[FIRST + index] === 'number') frame[FIRST + index] = 0;
  });
}

export function gradientOf(wrt: Wrt, inputs: Inputs, site: string, twins: Twins = newZeros(inputs.layout, site)): unknown {
  collectAdjoints(wrt, inputs);
  readShadows(inputs.layout, inputs.shadows, twins);
  return packed(wrt, twins[0]);
}
