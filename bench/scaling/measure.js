// Runs in a process of its own, so that no earlier call has grown the tape.
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { assertMatchesDifferences } from '../support/agreement.js';
import { importFile } from '../support/app.js';
import { timeCalls } from '../support/timing.js';

/** The result of `call`, and the most memory that it added, as seen at each garbage collection. */
function withPeakMemory(call) {
  // Dead buffers leave the count only at the collection after the one that finds them.
  globalThis.gc();
  globalThis.gc();
  const before = getHeapStatistics(), profiler = new GCProfiler();
  profiler.start();
  const result = call();
  globalThis.gc();
  // The heap is read after a collection, to leave out short-lived objects. Buffers are read before, to count outgrown tapes.
  const peak = profiler.stop().statistics.reduce(
    (most, { beforeGC, afterGC }) => Math.max(most, afterGC.heapStatistics.usedHeapSize + beforeGC.heapStatistics.externalMemory),
    0,
  );
  return { result, memory: peak - before.used_heap_size - before.external_memory };
}

export async function measure(bundle, scale) {
  const { f, at, gradient } = await importFile(bundle);
  const args = at(scale);
  const { result, memory } = withPeakMemory(() => gradient(...args));
  const time = timeCalls({ function: [f, args], grad: [gradient, args] });
  assertMatchesDifferences('grad', result, f, args);
  return { ...time, memory };
}
