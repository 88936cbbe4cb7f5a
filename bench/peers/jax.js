// jax-js traces array code once and compiles fused kernels to WebAssembly. Using an array consumes it; `.ref` keeps it.
import { defaultDevice, grad, init, jit, nn, numpy as np } from '@jax-js/jax';
import { DT, STEPS } from '../workloads/pendulum.js';

// jax-js tests its inputs against this class, which Node has only from version 24.
globalThis.Float16Array ??= class Float16Array {};

const STEPS_PER_BLOCK = 10;

await init('wasm');
defaultDevice('wasm');

const array = (values, shape) => np.array(values, { shape, dtype: np.float64 });

function compileGradient(f) {
  const gradient = jit(grad(f));
  return (x) => gradient(array(x)).dataSync();
}

export const gradients = {
  scalar: () => compileGradient((p) => {
    const a = p.ref.slice(0), b = p.slice(1);
    return a.ref.mul(b.ref).add(np.sin(a)).add(np.exp(b));
  }),

  rosenbrock: ({ length }) => compileGradient((x) => {
    const here = x.ref.slice([0, length - 1]), next = x.slice([1, length]);
    return np.square(next.sub(np.square(here.ref))).mul(100).add(np.square(here.sub(1))).sum();
  }),

  // jax-js has no loop construct, and tracing every step as one function overflows the stack.
  pendulum() {
    const advance = jit((k, drag, angle, speed) => {
      for (let i = 0; i < STEPS_PER_BLOCK; i++) {
        speed = speed.ref.sub(k.ref.mul(np.sin(angle.ref)).add(drag.ref.mul(speed)).mul(DT));
        angle = angle.add(speed.ref.mul(DT));
      }
      return [angle, speed];
    });
    return compileGradient((p) => {
      const k = p.ref.slice(0), drag = p.ref.slice(1);
      let angle = p.slice(2), speed = np.zeros([], { dtype: np.float64 });
      for (let i = 0; i < STEPS; i += STEPS_PER_BLOCK) [angle, speed] = advance(k.ref, drag.ref, angle, speed);
      return np.square(angle).add(np.square(speed));
    });
  },

  logsumexp: () => compileGradient((x) => nn.logsumexp(x)),

  network({ b1, b2 }, batch) {
    const stack = (rows) => array(Float64Array.from(rows.flatMap((row) => [...row])), [rows.length, rows[0].length]);
    const xs = stack(batch.map(({ x }) => x)), ys = stack(batch.map(({ y }) => y));
    const dense = (weights, bias, input) => np.matmul(input, weights.transpose()).add(bias);
    const gradient = jit(grad(([w1, b1, w2, b2], x, y) => np.square(dense(w2, b2, np.tanh(dense(w1, b1, x))).sub(y)).sum()));
    const shape1 = [b1.length, batch[0].x.length], shape2 = [b2.length, b1.length];
    return (net) => gradient([array(net.w1, shape1), array(net.b1), array(net.w2, shape2), array(net.b2)], xs.ref, ys.ref).map((part) => part.dataSync());
  },
};

/** The same network from flat lists of `type`, with a row of each weight matrix for each input. */
export function batchedNetwork(inputs, targets, [batch, first, hidden, last], type) {
  const typed = (values, shape) => np.array(values, { shape, dtype: np[type] }), shapes = [[first, hidden], [hidden], [hidden, last], [last]];
  const xs = typed(inputs, [batch, first]), ys = typed(targets, [batch, last]);
  const gradient = jit(grad(([w1, b1, w2, b2], x, y) => np.square(np.matmul(np.tanh(np.matmul(x, w1).add(b1)), w2).add(b2).sub(y)).sum()));
  return (weights) => gradient(weights.map((part, i) => typed(part, shapes[i])), xs.ref, ys.ref).map((part) => part.dataSync());
}
