// Checked by types.test.js, and never run.
import { enclose, type Enclosure } from 'autodiff-runtime';
import { expectTypeOf } from 'vitest';

declare function energy(x: Float64Array, k: number, label?: string): number;
declare function total(...terms: number[]): number;
declare const x: Float64Array;

expectTypeOf(enclose(energy)).toEqualTypeOf<(lower: Float64Array, upper: Float64Array, k: number, label?: string) => Enclosure<Float64Array>>();
expectTypeOf(enclose(energy, { wrt: 1 })(0, 1, x, 'a')).toEqualTypeOf<{ value: [number, number]; gradient: [number, number] }>();
expectTypeOf(enclose(energy, { wrt: [1, 0] })([0, x], [1, x]).gradient[0]).toEqualTypeOf<[number, Float64Array]>();
expectTypeOf(enclose(total)(0, 1, 2, 3).value).toEqualTypeOf<[number, number]>();

// @ts-expect-error -- k is missing
enclose(energy)(x, x);
// @ts-expect-error -- a corner has the type of the wrt argument
enclose(energy)(0, 1, 2);
