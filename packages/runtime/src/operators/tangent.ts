import type { Kernels } from '../kernels.ts';
import { isOwnShadow } from '../shapes/directions.ts';
import { followShadows, resultLayout } from '../shapes/results.ts';
import { matchTwins, newZeros, readShadows, writeShadows } from '../shapes/twins.ts';
import { acquire, release, type Sweep } from '../sweep.ts';
import { type AnyFunction, isObject } from '../values.ts';
import { namesOf, openInputs, shadowFrame, unpacked, type Wrt } from './inputs.ts';

function tangentOf(sweep: Sweep, value: unknown, shadow: unknown, site: string): unknown {
  if (typeof value === 'number') return typeof shadow === 'number' ? shadow : 0;
  if (!isObject(value)) return value;
  const layout = resultLayout(value), twins = newZeros(layout, site);
  readShadows(layout, followShadows(sweep, layout, [shadow], site), twins);
  return twins[0]![0];
}

export function linkJvp(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  const { site } = kernels, direct = wrt === 0 && kernels.readOnly;

  function seeded(sweep: Sweep, direction: unknown, args: unknown[]): unknown[] {
    if (direct && isOwnShadow(args[0], direction)) return [undefined, undefined, direction];
    const { layout, shadows } = openInputs(sweep, wrt, args, site);
    writeShadows(layout, matchTwins(layout, unpacked(wrt, direction), site, namesOf(wrt, 'direction')), shadows, false);
    return shadowFrame(wrt, shadows[0]);
  }

  return function (this: unknown, direction: unknown, ...args: unknown[]) {
    const sweep = acquire();
    const [value, shadow] = kernels.tangent!(sweep, [callee, this, ...args], seeded(sweep, direction, args));
    const tangent = tangentOf(sweep, value, shadow, site);
    release(sweep);
    return [value, tangent];
  };
}
