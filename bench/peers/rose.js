// Rose traces a function once and compiles its gradient to WebAssembly.
import { Dual, Real, Vec, add, compile, div, fn, iadd, ilt, mul, neg, opaque, select, struct, sub, sum, vec, vjp } from 'rose';
import { DT, STEPS } from '../workloads/pendulum.js';
import { largest } from './largest.js';

// Rose has no transcendental functions of its own.
const [sin, cos, exp, log, tanh] = [Math.sin, Math.cos, Math.exp, Math.log, Math.tanh].map((f) => opaque([Real], Real, f));
sin.jvp = fn([Dual], Dual, ({ re, du }) => ({ re: sin(re), du: mul(du, cos(re)) }));
cos.jvp = fn([Dual], Dual, ({ re, du }) => ({ re: cos(re), du: mul(du, neg(sin(re))) }));
log.jvp = fn([Dual], Dual, ({ re, du }) => ({ re: log(re), du: div(du, re) }));
exp.jvp = fn([Dual], Dual, ({ re, du }) => {
  const value = exp(re);
  return { re: value, du: mul(du, value) };
});
tanh.jvp = fn([Dual], Dual, ({ re, du }) => {
  const value = tanh(re);
  return { re: value, du: mul(du, sub(1, mul(value, value))) };
});

const square = (x) => mul(x, x);

function compileGradient(Input, body) {
  const f = fn([Input], Real, body);
  return compile(fn([Input], Input, (x) => vjp(f)(x).grad(1)));
}

const STEPS_PER_BLOCK = 10;

export const gradients = {
  scalar: () => compileGradient(Vec(2, Real), ([a, b]) => add(add(mul(a, b), sin(a)), exp(b))),

  // A loop beats the unrolled sum. Its index must range over all of x, so the last term is masked.
  rosenbrock: ({ length }) => compileGradient(Vec(length, Real), (x) => sum(length, (i) => {
    const inside = ilt(length, i, length - 1), next = x[select(inside, length, iadd(length, i, 1), 0)];
    return select(inside, Real, add(mul(100, square(sub(next, square(x[i])))), square(sub(1, x[i]))), 0);
  })),

  // Rose's loops carry no state. Calls of a short block beat one unrolled function.
  pendulum() {
    const advance = fn([Real, Real, Real, Real], { angle: Real, speed: Real }, (k, drag, angle, speed) => {
      for (let i = 0; i < STEPS_PER_BLOCK; i++) {
        speed = sub(speed, mul(DT, add(mul(k, sin(angle)), mul(drag, speed))));
        angle = add(angle, mul(DT, speed));
      }
      return { angle, speed };
    });
    return compileGradient(Vec(3, Real), ([k, drag, start]) => {
      let angle = start, speed = 0;
      for (let i = 0; i < STEPS; i += STEPS_PER_BLOCK) ({ angle, speed } = advance(k, drag, angle, speed));
      return add(square(angle), square(speed));
    });
  },

  // Rose cannot fold a maximum, so the shift, which the gradient does not depend on, is found outside.
  async logsumexp({ length }) {
    const Input = Vec(length, Real);
    const f = fn([struct({ x: Input, top: Real })], Real, ({ x, top }) => add(top, log(sum(length, (i) => exp(sub(x[i], top))))));
    const gradient = await compile(fn([Input, Real], Input, (x, top) => vjp(f)({ x, top }).grad(1).x));
    return (x) => gradient(x, largest(x));
  },

  async network({ b1, b2 }, batch) {
    const inputs = batch[0].x.length, hidden = b1.length, outputs = b2.length;
    const Net = struct({ w1: Vec(hidden, Vec(inputs, Real)), b1: Vec(hidden, Real), w2: Vec(outputs, Vec(hidden, Real)), b2: Vec(outputs, Real) });
    const Batch = Vec(batch.length, struct({ x: Vec(inputs, Real), y: Vec(outputs, Real) }));
    const unit = (weights, bias, input, width) => add(bias, sum(width, (i) => mul(weights[i], input[i])));
    const f = fn([struct({ net: Net, samples: Batch })], Real, ({ net, samples }) => sum(batch.length, (s) => {
      const { x, y } = samples[s];
      const h = vec(hidden, Real, (j) => tanh(unit(net.w1[j], net.b1[j], x, inputs)));
      return sum(outputs, (j) => square(sub(unit(net.w2[j], net.b2[j], h, hidden), y[j])));
    }));
    const gradient = await compile(fn([Net, Batch], Net, (net, samples) => vjp(f)({ net, samples }).grad(1).net));
    const rows = (flat, width) => Array.from({ length: flat.length / width }, (_, j) => flat.subarray(j * width, (j + 1) * width));
    return (net) => {
      const g = gradient({ ...net, w1: rows(net.w1, inputs), w2: rows(net.w2, hidden) }, batch);
      return [g.w1, g.b1, g.w2, g.b2];
    };
  },
};
