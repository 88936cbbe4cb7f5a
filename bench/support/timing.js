const WARM_UP_MS = 300, BATCH_MS = 15, BATCHES = 16;

export const lowerQuartile = (samples) => samples.toSorted((a, b) => a - b)[samples.length >> 2];

let loops = 0;

/** A function that makes `count` calls of `f`, and returns the milliseconds that each took. */
function timer(f, args) {
  // Source of its own gives each contestant a call site that has seen no other function.
  // Alternating two argument lists keeps V8 from hoisting the call.
  const loop = new Function('f', 'lists', 'count', `// ${loops++}
    let result;
    for (let i = 0; i < count; i++) {
      const args = lists[i & 1];
      result = f(${args.map((_, i) => `args[${i}]`)});
    }
    return result;`);
  const lists = [args, [...args]];
  return (count) => {
    const start = performance.now();
    globalThis.lastResult = loop(f, lists, count);
    return (performance.now() - start) / count;
  };
}

/** Warms a timer up, and returns the number of calls that fill a batch. */
function warmUp(time) {
  const end = performance.now() + WARM_UP_MS;
  let count = 1;
  while (performance.now() < end) count = Math.max(1, Math.min(4 * count, Math.round(BATCH_MS / time(count))));
  return count;
}

/** Milliseconds a call for each `{ name: [f, args] }`. Batches take turns, so that a slow spell hits all alike. */
export function timeCalls(contestants) {
  const entries = Object.entries(contestants).map(([name, [f, args]]) => {
    const time = timer(f, args);
    return { name, time, count: warmUp(time), samples: [] };
  });
  for (let batch = 0; batch < BATCHES; batch++) {
    for (const { time, count, samples } of entries) samples.push(time(count));
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, lowerQuartile(samples)]));
}
