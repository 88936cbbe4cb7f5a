import { tracedProducts } from '../trace/lanes.ts';
import { jacobianOf } from '../trace/sweeps.ts';
import type { Graph } from './pattern.ts';
import type { Pass, Plan } from './plan.ts';

/** A matrix in compressed sparse rows. Row `i` has the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
export interface SparseMatrix {
  shape: [rows: number, columns: number];
  rowStart: Int32Array;
  /** The column of each entry, ascending within a row. */
  columns: Int32Array;
  /** An entry is there if the code has a path for it, even where its value is zero. */
  values: Float64Array;
  /** How many colours, and so products with a vector, it took. */
  passes: number;
}

/** Its values are zero, and it shares nothing with the plan. */
export const blankMatrix = ({ pattern: { starts, items }, width, forward, reverse }: Plan): SparseMatrix =>
  ({ shape: [starts.length - 1, width], rowStart: starts.slice(), columns: items.slice(), values: new Float64Array(items.length), passes: forward.length + reverse.length });

export function scatter(values: Float64Array, { entries, places }: Pass, product: Float64Array): void {
  // Adding 0 turns -0 into 0.
  for (let i = 0; i < entries.length; i++) values[entries[i]] = product[places[i]] + 0;
}

/** Takes the passes over the trace, with no further call of the function. */
export function tracedMatrix({ trace, inputs, outputs }: Graph, plan: Plan): SparseMatrix {
  const matrix = blankMatrix(plan), { forward, reverse } = plan;
  tracedProducts(trace, inputs, outputs, forward.map(({ ones }) => ones), (product, i) => scatter(matrix.values, forward[i], product));
  if (reverse.length) {
    const { applyTransposed } = jacobianOf(trace, inputs, outputs), vector = new Float64Array(outputs.length);
    for (const pass of reverse) {
      vector.fill(0);
      for (const row of pass.ones) vector[row] = 1;
      scatter(matrix.values, pass, applyTransposed(vector));
    }
  }
  return matrix;
}
