// Runs in a process of its own, whose peak memory no earlier gradient has raised.
import { existsSync, readFileSync } from 'node:fs';
import { assertAgree, assertMatchesDifferences } from '../support/agreement.js';
import { importFile } from '../support/app.js';

const STATUS = '/proc/self/status';

/** On Linux, maxRSS starts from the size of the parent process, which has Vite in it and would hide the growth. */
function peakRss() {
  const kibibytes = existsSync(STATUS) ? /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, 'utf8'))?.[1] : undefined;
  return 1024 * (kibibytes ?? process.resourceUsage().maxRSS);
}

function timed(samples, call) {
  const start = performance.now(), result = call();
  samples.push(performance.now() - start);
  return result;
}

/** Checks the gradient against `expected`, or without that against differences. */
export async function measure(bundle, rounds, expected) {
  const { f, at, valueAndGradient } = await importFile(bundle);
  const args = at(), plain = [], derived = [], value = timed(plain, () => f(...args));

  globalThis.gc();
  const before = process.memoryUsage.rss();
  let found, memory;
  for (let round = 0; round < rounds; round++) {
    found = timed(derived, () => valueAndGradient(...args));
    memory ??= peakRss() - before;
    timed(plain, () => f(...args));
  }

  const [foundValue, gradient] = found;
  assertAgree('The value', foundValue, value, 0);
  if (expected) assertAgree('The gradient', gradient, expected, 1e-12);
  else assertMatchesDifferences('The gradient', gradient, f, args);
  return { gradient, memory, time: Math.min(...plain), ratio: Math.min(...derived) / Math.min(...plain) };
}
