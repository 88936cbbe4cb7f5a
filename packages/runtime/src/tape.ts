// The limit on the tape, and its measurement.
import { badOption } from './errors.ts';
import { settings, UNUSED } from './sweep.ts';

/** Sets the most bytes that one call's tape may take before it throws, and returns the previous limit. The default is 2 GiB. */
export function setTapeLimit(bytes: number): number {
  if (!(bytes > 0)) badOption('setTapeLimit', 'the limit', bytes, 'a number of bytes above 0');
  const { limit } = settings;
  Object.assign(settings, { limit: bytes, spare: undefined });
  return limit;
}

/** Calls `run`, and returns the most bytes that a derivative in it held at once on its tape, in snapshots and in logs. */
export function peakTapeBytes(run: () => unknown): number {
  const outer = settings.meter, meter = (settings.meter = { sweeps: new Set(), extra: 0 } as NonNullable<typeof outer>);
  settings.spare = undefined;
  try {
    run();
  } finally {
    settings.meter = outer;
  }
  const used = [...meter.sweeps].map(({ numbers, objects }) => 8 * (numbers.findLastIndex((value) => value !== UNUSED) + 1 + objects.length));
  return Math.max(0, ...used) + meter.extra;
}
