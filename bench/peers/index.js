// Each peer's module exports `gradients`: for each workload, a set-up that takes the
// workload's arguments and gives (or promises) a function from them to the gradient.

/** `tolerance` is how far a gradient may be from the hand-written one. */
export const PEERS = [
  { name: 'Rose', module: 'rose.js', tolerance: 1e-9 },
  // Its arrays are float64, but its WebAssembly sin, cos and exp have about float32's accuracy.
  { name: 'jax-js', module: 'jax.js', tolerance: 1e-4 },
  { name: 'adnn', module: 'adnn.js', tolerance: 1e-9 },
  { name: 'TensorFlow.js', module: 'tfjs.js', tolerance: 1e-4 },
];

export const PEER_WORKLOADS = ['scalar', 'rosenbrock', 'pendulum', 'logsumexp', 'network'];
