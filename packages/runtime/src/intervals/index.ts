// The public operator. As with those in operators/index.ts, the build replaces most calls of it.
import { kernelsOf } from '../kernels.ts';
import type { Gradient, Scalar } from '../operators/index.ts';
import { checkedWrt, type Options, type Wrt } from '../operators/inputs.ts';
import { linkEnclose } from './enclose.ts';

/** What `enclose` finds over a box. */
export interface Enclosure<Input> {
  /** Bounds on the value. They are infinite if it may be NaN somewhere in the box, and NaN if it surely is everywhere. */
  value: [low: number, high: number];
  /** Bounds on each partial derivative, both shaped like the `wrt` argument. They are infinite where it may be NaN. */
  gradient: [low: Input, high: Input];
}

/** The parameters at other places than `Places`. `Seen` has an item for each that has been passed. */
type Without<List extends unknown[], Places, Seen extends unknown[] = []> =
  List extends [] ? []
  : List extends [infer First, ...infer Others] ? [...(Seen['length'] extends Places ? [] : [First]), ...Without<Others, Places, [...Seen, First]>]
  : '0' extends keyof List ? (List extends [(infer First)?, ...infer Others] ? [...(Seen['length'] extends Places ? [] : [First?]), ...Without<Others, Places, [...Seen, First]>] : never)
  : List;

/** The arguments of `F` that `W` does not name. */
type Rest<F extends Scalar, W extends Wrt> = W extends readonly (infer Place)[] ? (number extends Place ? unknown[] : Without<Parameters<F>, Place>) : Rest<F, [W & number]>;

/**
 * Bounds on the value and the gradient of `f` while its `wrt` argument ranges from `lower` to `upper`. `rest` are its other arguments, in order.
 * The bounds hold both in real arithmetic and for what `f` and `grad(f)` return. It calls `f` once, at a point in the box.
 *
 * Throws an error with the code `undecided-branch` if a comparison, an index or a loop could go another way elsewhere in the box.
 */
export function enclose<F extends Scalar, const W extends Wrt = 0>(f: F, options?: Options<W>): (lower: Gradient<F, W>, upper: Gradient<F, W>, ...rest: Rest<F, W>) => Enclosure<Gradient<F, W>> {
  return linkEnclose(kernelsOf(f, 'enclose'), checkedWrt('enclose', options), f);
}
