// The Wasm SIMD kernel's source. A product is made four columns at a time: `pack` gathers them from B, and `sweep` runs down A.
// A lane holds one entry's whole sum, with no fused multiply-add, so the bits are those of the triple loop.
import {
  assemble, doWhile, f64Load, f64Store, f64x2Add, f64x2Load, f64x2Mul, f64x2Splat, f64x2Store, f64x2Zero, get, i32, i32Add, i32Less, set,
  type Code, type Routine,
} from './assembler.ts';

/** Addresses and steps are in bytes. Both routines work in whole fours, past the edge of a matrix, and need sizes above zero. */
export interface Kernel {
  /** Copies four columns of B, from the one at `b`, to the panel: one row of four after another. */
  pack(panel: number, panelEnd: number, b: number, rowStep: number, columnStep: number): void;
  /** Writes A times the panel to four columns of C, from the one at `c`, top row first. */
  sweep(panel: number, panelEnd: number, a: number, rowStep: number, columnStep: number, c: number, cEnd: number, cStep: number): void;
}

export const kernelBytes = (): Uint8Array => assemble([pack(), sweep()]);

const advance = (variable: number, step: Code): Code => set(variable, i32Add(get(variable), step));
const four = (each: (index: number) => Code): Code => [0, 1, 2, 3].map(each);

function pack(): Routine {
  const [panel, panelEnd, b, rowStep, columnStep, entry] = Array(6).keys();
  const body = doWhile([
    set(entry, get(b)),
    four((column) => [f64Store(get(panel), 8 * column, f64Load(get(entry))), advance(entry, get(columnStep))]),
    advance(b, get(rowStep)),
    advance(panel, i32(32)),
  ], i32Less(get(panel), get(panelEnd)));
  return { name: 'pack', parameters: 5, integers: 1, vectors: 0, body };
}

/** A 4×4 block of sums takes eight vectors, which leaves the operands room in x64's sixteen registers. */
function sweep(): Routine {
  const [panel, panelEnd, a, rowStep, columnStep, c, cEnd, cStep, ...locals] = Array(24).keys();
  const [b, ...rows] = locals.splice(0, 5);
  const [aBoth, bLeft, bRight] = locals.splice(0, 3);
  const [left, right] = [locals.splice(0, 4), locals.splice(0, 4)];

  const addTerm = [
    set(bLeft, f64x2Load(get(b), 0)),
    set(bRight, f64x2Load(get(b), 16)),
    four((i) => [
      set(aBoth, f64x2Splat(get(rows[i]), 0)),
      set(left[i], f64x2Add(get(left[i]), f64x2Mul(get(aBoth), get(bLeft)))),
      set(right[i], f64x2Add(get(right[i]), f64x2Mul(get(aBoth), get(bRight)))),
      advance(rows[i], get(columnStep)),
    ]),
    advance(b, i32(32)),
  ];
  const body = doWhile([
    four((i) => [set(left[i], f64x2Zero()), set(right[i], f64x2Zero()), set(rows[i], get(a)), advance(a, get(rowStep))]),
    set(b, get(panel)),
    doWhile(addTerm, i32Less(get(b), get(panelEnd))),
    four((i) => [f64x2Store(get(c), 0, get(left[i])), f64x2Store(get(c), 16, get(right[i])), advance(c, get(cStep))]),
  ], i32Less(get(c), get(cEnd)));
  return { name: 'sweep', parameters: 8, integers: 5, vectors: 11, body };
}
