/** The gradient of `f` by central differences: two calls for each number in `x`. */
export function finiteDifferences(f, x, step = 1e-6) {
  return x.map((value, i) => (f(x.with(i, value + step)) - f(x.with(i, value - step))) / (2 * step));
}

/** Microseconds a call, from the fastest of several batches: the first ones run before V8 has optimised. */
export function microseconds(call) {
  let best = Infinity;
  for (let batch = 0; batch < 10; batch++) {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < 20; calls++) call();
    best = Math.min(best, (performance.now() - start) / calls);
  }
  return 1000 * best;
}
