import { badOption, notRepeatable } from '../errors.ts';
import type { Frame, Kernels } from '../kernels.ts';
import { accessorsOf } from '../shadows/create.ts';
import { layoutOf } from '../shapes/layout.ts';
import { addToCell, cellsOf, readCell } from '../shapes/numbers.ts';
import { followShadows, resultLayout } from '../shapes/results.ts';
import { acquire, release } from '../sweep.ts';
import { type AnyFunction, isCollection, isList, isTyped } from '../values.ts';
import { collectAdjoints, openInputs, shadowFrame, type Wrt } from './inputs.ts';
import { record } from './pullback.ts';

export type Mode = 'forward' | 'reverse';

function byRows(kernels: Kernels, wrt: Wrt, frame: Frame, args: unknown[]): Float64Array[] {
  const { inputs, layout, shadows, pull } = record(kernels, wrt, frame, args);
  const columns = cellsOf(inputs.layout, inputs.shadows);
  return cellsOf(layout, shadows).map((cell) => {
    pull(() => addToCell(cell, 1));
    collectAdjoints(wrt, inputs);
    return Float64Array.from(columns, readCell);
  });
}

/** An iterator or a getter may not give the same thing twice. */
export const mayRunCode = (args: unknown[]): boolean =>
  layoutOf(args, new Map()).some(({ source }) => !isList(source) && !isCollection(source) && (Symbol.iterator in source || accessorsOf(source).length > 0));

/** Calls the function once a column. Stops after the first when `worthwhile` says that rows would be cheaper. */
function byColumns(kernels: Kernels, wrt: Wrt, frame: Frame, args: unknown[], worthwhile: (rows: number, columns: number) => boolean): Float64Array[] | undefined {
  const { site } = kernels;
  let rows: Float64Array[] | undefined, first: unknown[] | undefined;
  for (let column = 0, width = 1; column < width; column++) {
    const sweep = acquire(), { layout, shadows } = openInputs(sweep, wrt, args, site), seeds = cellsOf(layout, shadows);
    width = seeds.length;
    if (width) addToCell(seeds[column], 1);
    const [value, shadow] = kernels.tangent!(sweep, frame, shadowFrame(wrt, shadows[0]));
    const result = resultLayout(value), cells = cellsOf(result, followShadows(sweep, result, [shadow], site));
    release(sweep);
    const numbers = result.flatMap(({ source, values }) => (isTyped(source) ? [...source] : values.filter((item) => typeof item === 'number')));
    first ??= numbers;
    if (numbers.length !== first.length || numbers.some((number, i) => !Object.is(number, first![i]))) notRepeatable(site);
    if (!rows && !worthwhile(cells.length, width)) return undefined;
    rows ??= cells.map(() => new Float64Array(width));
    for (let row = 0; row < rows.length; row++) rows[row][column] = readCell(cells[row]);
  }
  return rows;
}

export function linkJacobian(kernels: Kernels, wrt: Wrt, callee?: unknown, mode?: Mode): AnyFunction {
  if (mode !== undefined && mode !== 'forward' && mode !== 'reverse') badOption(kernels.site, 'mode', mode, "'forward' or 'reverse'");
  // Columns need a call each, so a function with any effect is recorded once and swept by rows instead.
  const forward = mode !== 'reverse' && kernels.repeatable;
  return function (this: unknown, ...args: unknown[]) {
    const frame = [callee, this, ...args];
    return (forward && !mayRunCode(args) && byColumns(kernels, wrt, frame, args, (rows, columns) => mode === 'forward' || columns <= rows)) || byRows(kernels, wrt, frame, args);
  };
}
