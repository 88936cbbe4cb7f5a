// Checks the derivatives of one call: the adjoint against the tangent, and both against differences of the function itself.
import type { Kernels } from '../../kernels.ts';
import type { Wrt } from '../../operators/inputs.ts';
import { blameSingular } from './blame.ts';
import { cotangentsOf } from './directions.ts';
import { discreteInputs, firstFlipOf } from './discrete.ts';
import { explain, fails } from './judge.ts';
import { Sum } from './line.ts';
import { failure, figuresOf, type GradientCheck, NO_FIGURES, success } from './report.ts';
import { attempt, isSame, Subject } from './subject.ts';
import { accuracyOf, VAGUE, verdictsOf } from './trials.ts';

function unrepeatable(subject: Subject): GradientCheck | undefined {
  const { x, y } = subject, again = attempt(() => subject.values(x));
  if (isSame(y, again, 1e-12)) return undefined;
  const j = y.findIndex((number, at) => !Object.is(number, again?.[at])), shown = again?.length === y.length ? ` (${y[j]}, then ${again[j]})` : '';
  const text = 'Draw random numbers beforehand and pass them in, or reset the generator or other state at the start of each call.';
  return failure(subject, `the function gives different results for the same arguments${shown}, so differences mean nothing.`, { cause: 'not-repeatable', text });
}

function badValue(subject: Subject): GradientCheck | undefined {
  const { y, inputs } = subject, isInfinite = y.length > 0 && !y.some(Number.isFinite), j = isInfinite ? 0 : y.findIndex(Number.isNaN);
  if (j < 0) return undefined;
  const summary = `${y.length > 1 ? `number ${j} of the result` : 'the value'} is ${y[j]}, so it has no derivative.`;
  return failure(subject, summary, blameSingular({ subject, weights: y.map((_, at) => +(at === j)) }, inputs, true));
}

function badGradient(sum: Sum, inputs: number[]): GradientCheck | undefined {
  const { subject, gradient } = sum, bad = inputs.find((i) => !Number.isFinite(gradient[i]));
  if (bad === undefined) return undefined;
  const input = subject.pathOf(bad), { traced } = subject, cause = blameSingular(sum, [bad], false, traced && attempt(() => sum.adjointsIn(traced)));
  return failure(subject, `the derivative by ${input} (at ${subject.x[bad]}) is ${gradient[bad]}.`, cause, { ...NO_FIGURES, adjoint: gradient[bad] }, input);
}

function allDiscrete(subject: Subject): GradientCheck {
  const input = subject.pathOf(subject.inputs[0]), site = firstFlipOf(subject);
  const text = 'a fraction takes the function another way. Check between whole numbers, or leave indices and counts out of wrt.';
  const summary = `there is no derivative to check: the function jumps or fails as soon as ${subject.inputs.length > 1 ? 'any input' : input} leaves its whole value.`;
  return failure(subject, summary, { cause: 'branch', site, text }, NO_FIGURES, input);
}

function compare(subject: Subject): GradientCheck {
  const { x, y } = subject, sums = cotangentsOf(y).map((weights) => new Sum(subject, weights)), discrete = new Set(discreteInputs(sums[0]));
  if (discrete.size && discrete.size === subject.inputs.length) return allDiscrete(subject);
  const continuous = subject.inputs.filter((i) => !discrete.has(i)), isMoved = (i: number): boolean => !discrete.has(i) && Number.isFinite(x[i]);
  const moved = subject.inputs.filter(isMoved), accuracies = new Float64Array(x.length).fill(Infinity);
  let figures = NO_FIGURES, meant: GradientCheck | undefined;
  for (const sum of sums) {
    const bad = badGradient(sum, continuous);
    if (bad) return bad;
    for (const verdict of verdictsOf(sum, y.length ? moved : [])) {
      const failed = fails(verdict) ? unrepeatable(subject) ?? explain(verdict) : undefined;
      // Steps as long as these may cross the branches of a function whose derivative is right.
      if (failed?.cause === 'branch' && verdict.line.reach !== 'short') continue;
      // A gap that was made on purpose must not hide a mistake elsewhere.
      if (failed && failed.cause !== 'stop-gradient') return failed;
      meant ??= failed;
      if (figures === NO_FIGURES) figures = figuresOf(verdict.line, verdict.finding);
      for (const i of verdict.line.inputs) accuracies[i] = Math.min(accuracies[i], accuracyOf(verdict));
    }
  }
  const tested = accuracies.filter((accuracy) => accuracy <= VAGUE), worst = tested.length ? tested.reduce((a, b) => Math.max(a, b)) : undefined;
  return meant ?? success(subject, figures, worst, subject.inputs.filter((i) => !isMoved(i)), moved.filter((i) => !(accuracies[i] <= VAGUE)));
}

export function linkCheckGrad(kernels: Kernels, wrt: Wrt, callee: unknown): (...args: unknown[]) => GradientCheck {
  return function (this: unknown, ...args) {
    const subject = new Subject(kernels, wrt, [callee, this, ...args]);
    return unrepeatable(subject) ?? badValue(subject) ?? compare(subject);
  };
}
