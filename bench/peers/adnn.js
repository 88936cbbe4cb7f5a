// adnn records a graph at every call, of scalars or of Float64Array tensors.
import ad from 'adnn/ad/index.js';
import nn from 'adnn/nn/index.js';
import Tensor from 'adnn/tensor.js';
import { DT, STEPS } from '../workloads/pendulum.js';
import { largest } from './largest.js';

const { scalar: s, tensor: t } = ad;

const overScalars = (f) => (x) => {
  const inputs = [];
  for (let i = 0; i < x.length; i++) inputs.push(ad.lift(x[i]));
  f(inputs).backprop();
  return inputs.map(ad.derivative);
};

function tensorOf(values, shape = [values.length]) {
  const tensor = new Tensor(shape);
  tensor.data.set(values);
  return tensor;
}

const overTensor = (f) => (x) => {
  const input = ad.lift(tensorOf(x));
  f(input, x).backprop();
  return ad.derivative(input).data;
};

export const gradients = {
  scalar: () => overScalars(([a, b]) => s.add(s.add(s.mul(a, b), s.sin(a)), s.exp(b))),

  rosenbrock: ({ length }) => overTensor((x) => {
    const here = t.range(x, 0, length - 1);
    const valley = t.sub(t.range(x, 1, length), t.mul(here, here)), offset = t.sub(here, 1);
    return s.add(s.mul(100, t.sumreduce(t.mul(valley, valley))), t.sumreduce(t.mul(offset, offset)));
  }),

  pendulum: () => overScalars(([k, drag, start]) => {
    let angle = start, speed = 0;
    for (let i = 0; i < STEPS; i++) {
      speed = s.sub(speed, s.mul(DT, s.add(s.mul(k, s.sin(angle)), s.mul(drag, speed))));
      angle = s.add(angle, s.mul(DT, speed));
    }
    return s.add(s.mul(angle, angle), s.mul(speed, speed));
  }),

  logsumexp: () => overTensor((x, values) => {
    const top = largest(values);
    return s.add(top, s.log(t.sumreduce(t.exp(t.sub(x, top)))));
  }),

  // adnn's fused linear layer takes one sample at a time.
  network({ b1, b2 }, batch) {
    const samples = batch.map(({ x, y }) => ({ x: tensorOf(x), y: tensorOf(y) }));
    const first = nn.linear(batch[0].x.length, b1.length), second = nn.linear(b1.length, b2.length);
    for (const layer of [first, second]) layer.setTraining(true);
    const parameters = [...first.getParameters(), ...second.getParameters()];
    return (net) => {
      [net.w1, net.b1, net.w2, net.b2].forEach((values, i) => {
        ad.value(parameters[i]).data.set(values);
        ad.derivative(parameters[i]).zero();
      });
      let loss = 0;
      for (const { x, y } of samples) {
        const error = t.sub(second.eval(t.tanh(first.eval(x))), y);
        loss = s.add(loss, t.sumreduce(t.mul(error, error)));
      }
      loss.backprop();
      return parameters.map((parameter) => ad.derivative(parameter).data);
    };
  },
};
