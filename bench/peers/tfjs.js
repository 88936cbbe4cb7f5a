// TensorFlow.js records a tape of float32 tensor operations at every call.
import '@tensorflow/tfjs-backend-wasm';
import tf from '@tensorflow/tfjs';
import { DT, STEPS } from '../workloads/pendulum.js';

tf.enableProdMode();

function gradientOf(f) {
  const gradient = tf.grad(f);
  return (x) => tf.tidy(() => gradient(tf.tensor1d(new Float32Array(x))).dataSync());
}

// The JavaScript backend is the faster on scalars, and the WebAssembly one on arrays.
export const gradients = {
  async scalar() {
    await tf.setBackend('cpu');
    return gradientOf((p) => {
      const [a, b] = tf.unstack(p);
      return tf.addN([tf.mul(a, b), tf.sin(a), tf.exp(b)]);
    });
  },

  async rosenbrock({ length }) {
    await tf.setBackend('wasm');
    const one = tf.scalar(1), hundred = tf.scalar(100);
    return gradientOf((x) => {
      const here = tf.slice(x, 0, length - 1), next = tf.slice(x, 1);
      return tf.add(tf.mul(hundred, tf.sum(tf.square(tf.sub(next, tf.square(here))))), tf.sum(tf.square(tf.sub(here, one))));
    });
  },

  async pendulum() {
    await tf.setBackend('cpu');
    const dt = tf.scalar(DT), zero = tf.scalar(0);
    return gradientOf((p) => {
      const [k, drag, start] = tf.unstack(p);
      let angle = start, speed = zero;
      for (let i = 0; i < STEPS; i++) {
        speed = tf.sub(speed, tf.mul(dt, tf.add(tf.mul(k, tf.sin(angle)), tf.mul(drag, speed))));
        angle = tf.add(angle, tf.mul(dt, speed));
      }
      return tf.add(tf.square(angle), tf.square(speed));
    });
  },

  async logsumexp() {
    await tf.setBackend('wasm');
    return gradientOf((x) => tf.logSumExp(x));
  },

  async network({ b1, b2 }, batch) {
    await tf.setBackend('wasm');
    const xs = tf.tensor2d(batch.map(({ x }) => [...x])), ys = tf.tensor2d(batch.map(({ y }) => [...y]));
    const dense = (weights, bias, input) => tf.add(tf.matMul(input, weights, false, true), bias);
    const gradient = tf.grads((w1, b1, w2, b2) => tf.sum(tf.squaredDifference(dense(w2, b2, tf.tanh(dense(w1, b1, xs))), ys)));
    const tensor = (values, shape) => tf.tensor(new Float32Array(values), shape);
    const shape1 = [b1.length, batch[0].x.length], shape2 = [b2.length, b1.length];
    return (net) => tf.tidy(() => gradient([tensor(net.w1, shape1), tensor(net.b1), tensor(net.w2, shape2), tensor(net.b2)]).map((part) => part.dataSync()));
  },
};
