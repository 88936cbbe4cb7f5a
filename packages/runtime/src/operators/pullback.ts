import type { Frame, Kernels } from '../kernels.ts';
import { clearNumbers } from '../shadows/create.ts';
import type { Layout } from '../shapes/layout.ts';
import { followShadows, resultLayout } from '../shapes/results.ts';
import { matchTwins, type Twins, writeShadows } from '../shapes/twins.ts';
import { newSweep, type Sweep } from '../sweep.ts';
import type { AnyFunction, Holder } from '../values.ts';
import { gradientOf, type Inputs, openInputs, type Wrt } from './inputs.ts';

/** One recorded call, whose reverse sweep can run any number of times. */
export interface Recording {
  value: unknown;
  inputs: Inputs;
  /** The layout of `[value]` as it was returned, and its shadows. */
  layout: Layout;
  shadows: Twins;
  /** Clears every adjoint, lets `seed` set the result's, and sweeps back. */
  pull(seed: () => void): void;
}

export function record(kernels: Kernels, wrt: Wrt, frame: Frame, args: unknown[]): Recording {
  const sweep = newSweep(), inputs = openInputs(sweep, wrt, args, kernels.site);
  return { inputs, ...recordFrom(kernels, sweep, frame, inputs) };
}

/** The same, for inputs that have their shadows. */
export function recordFrom(kernels: Kernels, sweep: Sweep, frame: Frame, inputs: Omit<Inputs, 'layout'>): Omit<Recording, 'inputs'> {
  const { site } = kernels;
  const kept = (sweep.kept = inputs.shadows.flatMap((shadow) => (shadow instanceof Map ? [...shadow.values()] : [shadow as Holder])));
  const [value, shadow] = kernels.forward!(sweep, frame, inputs.frame);
  const root = [typeof value === 'number' ? 0 : shadow], layout = resultLayout(value), shadows = followShadows(sweep, layout, root, site);
  kept.push(root as unknown as Holder);
  const [top, count] = (sweep.recorded = [sweep.top, sweep.count]);
  let used = false;
  return {
    value, layout, shadows,
    pull(seed) {
      if (used) kept.forEach(clearNumbers);
      used = true;
      seed();
      sweep.top = top;
      sweep.count = count;
      try {
        kernels.reverse!(sweep, typeof value === 'number' ? (root[0] as number) : 0);
      } finally {
        sweep.replay?.abandon?.();
      }
    },
  };
}

export function linkVjp(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  const { site } = kernels;
  return function (this: unknown, ...args: unknown[]) {
    const { value, inputs, layout, shadows, pull } = record(kernels, wrt, [callee, this, ...args], args);
    return [value, (cotangent: unknown) => {
      const twins = matchTwins(layout, [cotangent], site, () => 'cotangent');
      pull(() => writeShadows(layout, twins, shadows, true));
      return gradientOf(wrt, inputs, site);
    }];
  };
}
