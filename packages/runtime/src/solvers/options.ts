/** The options of `fixedPoint`. */
export interface FixedPointOptions {
  /** Stop when no number changes by more than this, or by more than this share of the largest if that is above 1. By default, at rounding level. */
  tolerance?: number;
  /** Throw after this many iterations. */
  maxIterations?: number;
  /** The relative residual, and the count of products, at which the derivative's own iteration stops. Only a large system has one. */
  derivative?: { tolerance?: number; maxIterations?: number };
}

/** The options of `findRoot`. */
export interface RootOptions<X, Result = unknown> extends FixedPointOptions {
  /** Stop when no residual is larger than this. By default, at rounding level. */
  tolerance?: number;
  /** Finds the solution in place of the built-in method. It may be any code. */
  solver?(fn: (x: X) => Result, x0: X): X;
}

/** What `argmin` reports after each iteration. */
export interface Progress<X> {
  iteration: number;
  x: X;
  value: number;
  gradientNorm: number;
}

/** The options of `argmin`. */
export interface ArgminOptions<X> extends RootOptions<X, number> {
  /** Stop when no entry of the gradient is larger than this. By default, at rounding level. */
  tolerance?: number;
  /** Called after each iteration. Return `false` to stop, and get the best point so far. */
  onProgress?(progress: Progress<X>): boolean | void;
}
