// ADBench's LSTM: layers with diagonal weights predict each bit vector of a sequence from those before it.
// `main` holds eight vectors a layer: the weights of the forget, input, output and change gates, then their biases.
// `extra` holds the input weights, the output weights and the output biases.
import { vector } from './inputs.js';

const sigmoid = (x) => 1 / (1 + Math.exp(-x));

/** Views of `flat`, each `width` long. */
function split(flat, width) {
  const parts = [];
  for (let start = 0; start < flat.length; start += width) parts.push(flat.subarray(start, start + width));
  return parts;
}

function advance({ weight, bias, hidden, cell }, input) {
  const n = input.length;
  for (let i = 0; i < n; i++) {
    const forget = sigmoid(weight[i] * input[i] + bias[i]);
    const admit = sigmoid(weight[n + i] * hidden[i] + bias[n + i]);
    const emit = sigmoid(weight[2 * n + i] * input[i] + bias[2 * n + i]);
    const change = Math.tanh(weight[3 * n + i] * hidden[i] + bias[3 * n + i]);
    cell[i] = forget * cell[i] + admit * change;
    hidden[i] = emit * Math.tanh(cell[i]);
  }
  return hidden;
}

/**
 * The mean cross-entropy. `startState` holds a hidden and a cell vector for each layer.
 * @differentiable
 */
export function f({ main, extra }, startState, sequence) {
  const width = extra.length / 3;
  const [inWeight, outWeight, outBias] = split(extra, width);
  const gates = split(main, 4 * width), state = split(startState.slice(), width);
  const layers = [];
  for (let i = 0; i < gates.length; i += 2) layers.push({ weight: gates[i], bias: gates[i + 1], hidden: state[i], cell: state[i + 1] });

  const input = new Float64Array(width), logits = new Float64Array(width);
  let loss = 0;
  for (let t = 1; t < sequence.length; t++) {
    for (let i = 0; i < width; i++) input[i] = inWeight[i] * sequence[t - 1][i];
    let signal = input;
    for (const layer of layers) signal = advance(layer, signal);

    let partition = 2; // ADBench's definition adds 2 to the sum of exponentials.
    for (let i = 0; i < width; i++) {
      logits[i] = outWeight[i] * signal[i] + outBias[i];
      partition += Math.exp(logits[i]);
    }
    const logPartition = Math.log(partition);
    for (let i = 0; i < width; i++) loss += sequence[t][i] * (logPartition - logits[i]);
  }
  return loss / ((sequence.length - 1) * width);
}

const LAYERS = 2, WIDTH = 14, STEPS = 256;

export const at = (scale = 1) => [
  { main: vector(8 * LAYERS * WIDTH), extra: vector(3 * WIDTH) },
  vector(2 * LAYERS * WIDTH),
  Array.from({ length: STEPS * scale }, () => vector(WIDTH).map((v) => (v > 0 ? 1 : 0))),
];
