// The public sparse operators. As with those in operators/index.ts, the build replaces most calls of them.
import { kernelsOf } from '../kernels.ts';
import type { Scalar } from '../operators/index.ts';
import { checkedWrt, type Options } from '../operators/inputs.ts';
import type { AnyFunction } from '../values.ts';
import { linkSparseHessian } from './hessian.ts';
import { linkSparseJacobian } from './jacobian.ts';
import type { SparseMatrix } from './matrix.ts';

/**
 * The Jacobian of `f` in compressed sparse rows, with the rows and columns of `jacobian`.
 * Keep the function that this returns: it remembers the pattern and its colouring until a shape or a branch changes them.
 */
export function sparseJacobian<F extends AnyFunction>(f: F, options?: Options): (...args: Parameters<F>) => SparseMatrix {
  return linkSparseJacobian(kernelsOf(f, 'sparseJacobian'), checkedWrt('sparseJacobian', options), f);
}

/**
 * The Hessian of `f` in compressed sparse rows, with both triangles, which are exactly equal.
 * Keep the function that this returns: it remembers the pattern and its colouring until a shape or a branch changes them.
 */
export function sparseHessian<F extends Scalar>(f: F, options?: Options): (...args: Parameters<F>) => SparseMatrix {
  return linkSparseHessian(kernelsOf(f, 'sparseHessian'), checkedWrt('sparseHessian', options), f);
}
