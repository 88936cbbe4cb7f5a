import { badOption, notRepeatable } from '../errors.ts';
import type { Frame, Kernels } from '../kernels.ts';
import type { AnyFunction } from '../values.ts';
import type { Wrt } from './inputs.ts';
import { directionsAtOnce, Forward, type Reverse, reverseOf, unitVectors } from './products.ts';
import { mayRunCode } from './repeated.ts';

export type Mode = 'forward' | 'reverse';

const byRows = ({ cells, product }: Reverse): Float64Array[] => unitVectors(cells.size).map(product);

/** Writes the columns from `first` on. Adding 0 turns -0 into 0. */
function fill(rows: Float64Array[], columns: Float64Array[], first: number, width: number): void {
  for (let i = 0; i < columns[0].length; i++) {
    const row = (rows[i] ??= new Float64Array(width));
    for (let k = 0; k < columns.length; k++) row[first + k] = columns[k][i] + 0;
  }
}

/** Stops after one call if there is more to do, and there are fewer rows than `fewestRows`. */
function byColumns(forward: Forward, fewestRows: number): Float64Array[] | undefined {
  const width = forward.repeated.cells.size, rows: Float64Array[] = [];
  for (const [columns, first] of forward.products(unitVectors(width))) {
    if (columns.length < width && columns[0].length < fewestRows) return undefined;
    fill(rows, columns, first, width);
  }
  return rows;
}

export function linkJacobian(kernels: Kernels, wrt: Wrt, callee?: unknown, mode?: Mode): AnyFunction {
  if (mode !== undefined && mode !== 'forward' && mode !== 'reverse') badOption(kernels.site, 'mode', mode, "'forward' or 'reverse'");
  // Only a call tells how many rows there are. The last answer says which way to try first, but never which way is taken.
  let wasWide = false;

  function jacobian(frame: Frame, args: unknown[]): Float64Array[] {
    // Columns need several calls, so a function with any effect is recorded once and swept by rows instead.
    const forward = mode !== 'reverse' && kernels.repeatable && new Forward(kernels, wrt, frame, notRepeatable), width = forward ? forward.repeated.cells.size : 0;
    if (!forward || !width) return byRows(reverseOf(kernels, wrt, frame));
    if (directionsAtOnce(kernels, width) === width) return byColumns(forward, 0)!;
    let reverse = wasWide && reverseOf(kernels, wrt, frame);
    const rows = !(reverse && reverse.cells.size < width) && !mayRunCode(args) && byColumns(forward, mode === 'forward' ? 0 : width);
    if (!rows) reverse ||= reverseOf(kernels, wrt, frame);
    wasWide = !rows && !mode;
    return rows || byRows(reverse as Reverse);
  }

  return function (this: unknown, ...args: unknown[]) { return jacobian([callee, this, ...args], args); };
}
