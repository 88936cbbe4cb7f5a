// How the judge calls each operator. To cover another operator, add an entry here.
//
// `exercise(operator, trial)` makes the calls through `trial.call`, which checks their value and effects, and hands
// what they derive to `trial.gradient` or `trial.tangent`.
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

function jvp(operator, trial) {
  const direction = packed(moved(trial.at(), trial.wrt, (_, i) => trial.direction[i]), trial.wrt), before = describe(direction);
  const tangent = trial.call((args) => operator(direction, ...args));
  trial.same('effects', 'the direction', describe(direction), before);
  trial.tangent(tangent);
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

/** `wrt`, where an entry has it, gives the option to pass for a program. */
export const OPERATORS = {
  jvp: { exercise: jvp },
  valueAndGrad: { exercise: valueAndGrad },
  // A number cannot be overwritten, but a list of one can.
  gradInto: { exercise: gradInto, wrt: (wrt, args) => (typeof wrt === 'number' && typeof args[wrt] === 'number' ? [wrt] : wrt) },
  vjp: { exercise: vjp },
};

/** The `wrt` option of each operator, by name. */
export const requestsFor = (wrt, args) =>
  Object.fromEntries(Object.entries(OPERATORS).map(([name, entry]) => [name, entry.wrt?.(wrt, args) ?? wrt]));
