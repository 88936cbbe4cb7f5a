// One weighted sum of the results, along one direction.
import type { Traced } from '../../trace/call.ts';
import { times } from '../../values.ts';
import { adjointsOf, roundoffOf, UNIT } from '../roundoff.ts';
import { directionOf, largestOf, scaleOf, scatter } from './directions.ts';
import { attempt, type Subject } from './subject.ts';

/** Slopes agree if they are this close, in proportion. */
const TOLERANCE = 1e-6, NARROW_TOLERANCE = 1e-4;

/** A direction is shortened by this for the forward mode, so that a tangent does not overflow before its value. */
const SHORT = 1 / 1024;

const dot = (weights: Float64Array, numbers: Float64Array): number => weights.reduce((sum, weight, i) => sum + times(weight, numbers[i]), 0);

/** A weighted sum of the results, and its gradient. */
export class Sum {
  readonly subject: Subject;
  readonly weights: Float64Array;
  readonly gradient: Float64Array;
  #adjoints: Float64Array | undefined;
  #roundoff: number | undefined;

  constructor(subject: Subject, weights: Float64Array) {
    [this.subject, this.weights, this.gradient] = [subject, weights, subject.gradient(subject.x, weights)];
  }

  adjointsIn({ trace, outputs }: Traced): Float64Array {
    return (this.#adjoints ??= adjointsOf(trace, outputs.nodes, this.weights));
  }

  /** A bound on its rounding error, or 0 where no trace gives one. */
  get roundoff(): number {
    const { traced } = this.subject;
    this.#roundoff ??= (traced && attempt(() => roundoffOf(traced.trace, this.adjointsIn(traced)).bound)) ?? 0;
    return this.#roundoff < Infinity ? this.#roundoff : 0;
  }

  /** The error in a slope that is due to a solver's stopping short. Without a trace there may be a solver, with its usual tolerance. */
  get slack(): number {
    const { traced, x } = this.subject, share = !traced ? 1e-12 : traced.trace.blocks.length ? TOLERANCE : 0;
    return share * largestOf(this.gradient.map((slope, i) => (Number.isFinite(x[i]) ? slope * scaleOf(x[i]) : 0)).filter(Number.isFinite));
  }
}

export interface Sample {
  /** The change in the sum, and that less what the gradient predicts. NaN where the function fails. */
  change: number;
  residual: number;
  /** The least rounding error that they can have. */
  noise: number;
}

/** Steps are up to 1/64 of each input's size, or a quarter of it if `long`. `wide` ones are those of an input of size 1, and go one way. */
export type Reach = 'short' | 'long' | 'wide';

export class Line {
  readonly sum: Sum;
  readonly inputs: number[];
  readonly reach: Reach;
  readonly direction: Float64Array;
  /** The slope by each mode. */
  readonly adjoint: number;
  #tangent: number | undefined;
  /** The size that the slope has unless its terms cancel. */
  readonly size: number;
  readonly tolerance: number;
  /** Falling steps, down to a few units in the last place. Their ratios are uneven, so that no period fits them all. */
  readonly steps: number[] = [];
  readonly #samples = new Map<number, Sample>();

  constructor(sum: Sum, inputs: number[], reach: Reach = 'short') {
    const { subject, gradient } = sum, spacing = subject.spacingOf(inputs[0]);
    [this.sum, this.inputs, this.reach, this.direction] = [sum, inputs, reach, directionOf(subject, inputs, reach === 'wide')];
    this.adjoint = dot(this.direction, gradient);
    this.size = inputs.reduce((size, i) => Math.hypot(size, gradient[i] * this.direction[i]), 0);
    this.tolerance = this.size * (spacing > 2 * UNIT ? NARROW_TOLERANCE : TOLERANCE);
    for (let step = reach === 'long' ? 1 / 4 : 1 / 64; step > 2 * spacing; step /= 4) this.steps.push(step * (1 + scatter(this.steps.length, 2) / 8));
  }

  get tangent(): number {
    return (this.#tangent ??= this.#slopeAt(this.sum.subject.x));
  }

  pointAt(step: number): Float64Array {
    return this.sum.subject.moved(this.direction, step);
  }

  /** How much the forward mode's slope has changed after `step`. */
  turnAt(step: number): number {
    return (attempt(() => this.#slopeAt(this.pointAt(step))) ?? NaN) - this.tangent;
  }

  at(step: number): Sample {
    return this.#samples.get(step) ?? this.#samples.set(step, this.#sample(step)).get(step)!;
  }

  #slopeAt(point: Float64Array): number {
    return dot(this.sum.weights, this.sum.subject.tangent(point, this.direction.map((number) => number * SHORT))) / SHORT;
  }

  #sample(step: number): Sample {
    const { subject, weights, gradient } = this.sum, { x, y } = subject, point = this.pointAt(step);
    const values = this.reach === 'wide' && step < 0 ? undefined : attempt(() => subject.values(point));
    if (values?.length !== y.length) return { change: NaN, residual: NaN, noise: NaN };
    let change = 0, predicted = 0, size = 0;
    weights.forEach((weight, j) => {
      change += times(weight, values[j] - y[j]);
      size += times(Math.abs(weight), Math.max(Math.abs(values[j]), Math.abs(y[j])));
    });
    for (const i of this.inputs) {
      predicted += gradient[i] * (point[i] - x[i]);
      size = Math.max(size, Math.abs(gradient[i] * point[i]));
    }
    return { change, residual: Number.isFinite(change) ? change - predicted : NaN, noise: 2 * UNIT * size + Number.MIN_VALUE };
  }
}
