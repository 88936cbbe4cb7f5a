// Generated modules. Each exports `f`, of one array of four numbers, and its `gradient`.
import { list } from '../workloads/inputs.js';

const lines = (count, line) => list(count, line).join('\n');

const program = (helpers, body) => `import { grad } from 'autodiff-runtime';
${helpers}
/* @differentiable */
export function f(x) {
${body}
}
export const gradient = grad(f);
`;

/** Everyday code: objects, arrays, loops, a branch and a callback. */
const model = (n) => `const offset${n} = (a, b) => ({ x: a.x - b.x, y: a.y - ${n + 1} * b.y });
function smooth${n}(values, rate) {
  const out = values.slice();
  for (let i = 1; i < values.length - 1; i++) {
    out[i] += rate * (values[i - 1] - 2 * values[i] + values[i + 1]);
  }
  return out;
}
/* @differentiable */
export function model${n}(x) {
  let state = x.map((v) => Math.tanh(v + ${n / 10}));
  let cost = 0;
  for (let step = 0; step < 5; step++) {
    state = smooth${n}(state, 0.1 * x[0]);
    const d = offset${n}({ x: state[0], y: state[1] }, { x: state[2], y: state[3] });
    const distance = Math.hypot(d.x, d.y);
    if (distance > 1) cost += distance - 0.5;
    else cost += distance ** 2 / 2;
  }
  const spread = state.reduce((sum, v) => sum + v * v, 0);
  const penalty = Math.max(0, spread - 2);
  return cost + Math.log(1 + spread) + penalty ** 2;
}
`;

/** 200 lines, with nine tagged functions. */
export const everyday = () => program(lines(8, model), `  const total = ${list(8, (n) => `model${n}(x)`).join(' + ')};
  const mean = total / 8;
  return Math.sqrt(mean);`);

/** One function, in which every statement reaches the result. */
export function straight(statements) {
  const forms = [
    (a, b) => `0.5 * ${a} + 0.25 * ${b}`,
    (a, b, i) => `Math.sin(${a}) * ${b} + x[${i % 4}]`,
    (a, b) => `${a} / (2 + ${b} * ${b})`,
  ];
  const statement = (i) => `  const v${i} = ${i < 2 ? `x[${i}]` : forms[i % 3](`v${i - 1}`, `v${i - 2}`, i)};`;
  return program('', `${lines(statements - 1, statement)}\n  return v${statements - 2};`);
}

/** Loops and branches inside each other. Every level overwrites `s` before and after the next. */
export function nested(depth) {
  const opening = (level) => (level % 2 === 0 ? `for (let i${level} = 0; i${level} < x.length - ${level < 8 ? 2 : 3}; i${level}++)` : `if (s > -${level})`);
  const enter = (level) => `${opening(level)} {\ns = Math.sin(s) + 0.1 * x[${level % 4}];`;
  return program('', `let s = x[0];\n${lines(depth, enter)}\n${lines(depth, () => 's *= Math.cos(0.1 * s);\n}')}\nreturn s;`);
}

/** Each helper has two calls of the one below, so inlining them all would double the code at every level. */
export function calls(depth) {
  const helper = (n) => `function level${n + 1}(a, b) {
  if (a > b) return level${n}(Math.sin(b), a) + 0.1 * a;
  return level${n}(b, 0.9 * a) * Math.cos(0.1 * b);
}`;
  return program(`const level0 = (a, b) => a * b;\n${lines(depth, helper)}`, `  return level${depth}(x[0], x[1]);`);
}

/** A use of three that builds with or without `follow`: these methods touch no private module state. */
export const usingThree = () => program(
  "import { Vector3 } from 'three';",
  '  return new Vector3(x[0], x[1], x[2]).cross(new Vector3(1, 2, x[3])).length();',
);
