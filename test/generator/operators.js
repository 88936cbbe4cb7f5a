// How the judge calls each operator. To cover another operator, add an entry here.
//
// `exercise(operator, trial)` makes the calls through `trial.call`, which checks their value and effects, and hands
// what they derive to `trial.gradient`, `trial.tangent`, `trial.product` or `trial.curvature`.
import { describe, moved, scribble, wrtOf } from './values.js';

/** The `wrt` arguments as an operator takes and returns them: one by itself, or a list. */
const packed = (args, wrt) => (Array.isArray(wrt) ? wrtOf(args, wrt) : args[wrt]);

function valueAndGrad(operator, trial) {
  trial.gradient(trial.call((args) => operator(...args)));
}

function gradInto(operator, trial) {
  const out = packed(trial.at(), trial.wrt), first = trial.at(), untouched = describe(first);
  const fill = (args) => {
    scribble(out);
    trial.gradient(trial.call(() => [operator(out, ...args), out], args));
  };
  fill(first);
  // The runtime remembers an `out` that it has seen with the same arguments.
  const fresh = trial.at();
  fill(describe(first) === untouched ? first : fresh);
}

/** Calls an operator that takes a direction. `split` gives the value and the derivative from what it returns. */
function directed(operator, trial, split) {
  const direction = packed(moved(trial.at(), trial.wrt, (_, i) => trial.direction[i]), trial.wrt), before = describe(direction);
  const derivative = trial.call((args) => split(operator(direction, ...args)));
  trial.same('effects', 'the direction', describe(direction), before);
  return derivative;
}

function jvp(operator, trial) {
  trial.tangent(directed(operator, trial, (both) => both));
}

function hvp(operator, trial) {
  trial.product(directed(operator, trial, (product) => [trial.expected.value, product]));
}

function taylor(operator, trial) {
  const [slope, half] = directed(operator, trial, ([value, ...terms]) => [value, terms]);
  trial.tangent(slope);
  trial.curvature(2 * half);
}

function vjp(operator, trial) {
  const args = trial.at(), pullback = trial.call(() => operator(...args), args);
  const pull = (cotangent) => {
    scribble([args, trial.state()]);
    const before = describe([args, trial.state()]), gradient = pullback(cotangent);
    trial.same('effects', 'arguments and state after the pullback', describe([args, trial.state()]), before);
    return gradient;
  };
  const first = pull(1);
  // Neither another recording nor another pull may disturb what the first gave.
  trial.call((others) => operator(...others));
  const second = pull(-2);
  trial.gradient(first);
  trial.gradient(second, -2);
}

/** `wrt`, where an entry has it, gives the option to pass for a program, and `options` are the others. */
export const OPERATORS = {
  jvp: { exercise: jvp },
  valueAndGrad: { exercise: valueAndGrad },
  // A number cannot be overwritten, but a list of one can.
  gradInto: { exercise: gradInto, wrt: (wrt, args) => (typeof wrt === 'number' && typeof args[wrt] === 'number' ? [wrt] : wrt) },
  vjp: { exercise: vjp },
  hvp: { exercise: hvp },
  taylor: { exercise: taylor, options: { order: 2 } },
};

/** The options of each operator, by name. */
export const requestsFor = (wrt, args) =>
  Object.fromEntries(Object.entries(OPERATORS).map(([name, entry]) => [name, { wrt: entry.wrt?.(wrt, args) ?? wrt, ...entry.options }]));
