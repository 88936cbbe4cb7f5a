const MEMORY = 20, MAX_ITERATIONS = 500, GRADIENT_TOLERANCE = 1e-6, SHORTEST_STEP = 1e-12;

const dot = (a, b) => a.reduce((sum, v, i) => sum + v * b[i], 0);
const plus = (a, scale, b) => a.map((v, i) => v + scale * b[i]);

/** The two-loop recursion: the gradient times an estimate of the inverse Hessian. */
function newtonStep(gradient, history) {
  const weights = [];
  let step = gradient;
  for (const { s, y } of history.toReversed()) {
    weights.unshift(dot(s, step) / dot(s, y));
    step = plus(step, -weights[0], y);
  }
  const last = history.at(-1), scale = last ? dot(last.s, last.y) / dot(last.y, last.y) : 1 / Math.hypot(...gradient);
  step = step.map((v) => scale * v);
  for (const [i, { s, y }] of history.entries()) step = plus(step, weights[i] - dot(y, step) / dot(s, y), s);
  return step;
}

/** The first of ever shorter steps that lowers the value enough, if there is one. */
function backtrack(evaluate, { x, value, gradient }, step) {
  for (let length = 1; length > SHORTEST_STEP; length /= 2) {
    const next = evaluate(plus(x, -length, step));
    if (next.value <= value - 1e-4 * length * dot(gradient, step)) return next;
  }
}

/** Minimises by L-BFGS. Yields `{ x, value, gradient }` at the start and after each iteration. */
export function* minimise(valueAndGradient, start) {
  const evaluate = (x) => {
    const [value, gradient] = valueAndGradient(x);
    return { x, value, gradient };
  };
  let point = evaluate(start), history = [];
  yield point;
  for (let i = 0; i < MAX_ITERATIONS && Math.hypot(...point.gradient) > GRADIENT_TOLERANCE; i++) {
    const next = backtrack(evaluate, point, newtonStep(point.gradient, history));
    if (!next) return;
    const s = plus(next.x, -1, point.x), y = plus(next.gradient, -1, point.gradient);
    // A pair without positive curvature could make the next step point uphill.
    if (dot(s, y) > 0) history = [...history, { s, y }].slice(-MEMORY);
    yield (point = next);
  }
}
