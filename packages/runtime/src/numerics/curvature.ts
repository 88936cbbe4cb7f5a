// The inverse Hessian of L-BFGS, held as the latest steps and the changes of gradient over them.
import type { Point } from './line-search.ts';
import { addScaled, dot, norm, scale } from './vectors.ts';

/** Few unknowns can afford a long memory, which copes with far worse conditioning. */
const memoryFor = (n: number): number => (n <= 100 ? 10 + 4 * n : 12);

interface Pair { step: Float64Array; change: Float64Array; curvature: number; weight: number }

export class Curvature {
  private pairs: Pair[] = [];
  private spare: Pair | undefined;

  get isEmpty(): boolean {
    return this.pairs.length === 0;
  }

  forget(): void {
    this.pairs = [];
  }

  learn(from: Point, to: Point): void {
    const n = from.x.length;
    const pair = (this.spare ??= { step: new Float64Array(n), change: new Float64Array(n), curvature: 0, weight: 0 });
    const { step, change } = pair;
    for (let i = 0; i < n; i++) {
      step[i] = to.x[i] - from.x[i];
      change[i] = to.gradient[i] - from.gradient[i];
    }
    // The update is the same for any multiple of a pair, and this one keeps the products in range.
    const unit = 1 / norm(change);
    pair.curvature = dot(scale(step, unit), scale(change, unit));
    if (!(pair.curvature > 0 && pair.curvature < Infinity)) return;
    this.pairs.push(pair);
    this.spare = this.pairs.length > memoryFor(n) ? this.pairs.shift() : undefined;
  }

  /** Overwrites `direction` with the quasi-Newton step, by the two-loop recursion. */
  descend(gradient: Float64Array, direction: Float64Array): void {
    const { pairs } = this;
    direction.set(gradient);
    scale(direction, -1);
    for (let k = pairs.length - 1; k >= 0; k--) {
      const pair = pairs[k];
      pair.weight = dot(pair.step, direction) / pair.curvature;
      addScaled(direction, -pair.weight, pair.change);
    }
    scale(direction, pairs.at(-1)?.curvature ?? 1);
    for (const { step, change, curvature, weight } of pairs) addScaled(direction, weight - dot(change, direction) / curvature, step);
  }
}
