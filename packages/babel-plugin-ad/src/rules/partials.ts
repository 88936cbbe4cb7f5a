// The derivative of every operator and function of Math, for every mode.
// In a formula, `x` and `y` are the arguments, `r` is the result, and functions are those of Math.

/**
 * How a rule behaves near infinity, which says where a zero needs a guard against it.
 * - `tame`: a finite result means finite arguments and partials.
 * - `bounded`: a finite result means finite partials.
 * - `singular`: neither.
 */
export type Growth = 'tame' | 'bounded' | 'singular';

export interface Rule {
  growth: Growth;
  /** A formula for each argument. One that takes any number of them names them `x0`, `x1` and so on. */
  partials: string[] | ((args: string[]) => string[]);
}

const rule = (growth: Growth, ...partials: string[]): Rule => ({ growth, partials });

/** Tied arguments share equally, and a NaN shows. */
const extreme: Rule = {
  growth: 'bounded',
  partials: (args) => args.map((arg) => `${arg} === r ? 1 / (${args.map((other) => `+(${other} === r)`).join(' + ')}) : r === r ? 0 : r`),
};

/** The slope by the base is a product wherever it can be, so that it has its own slope by the exponent. */
const power = rule('singular', 'y === 0 && !(abs(x) > 1e-300) ? 0 : y * x ** (y - 1)', 'r === 0 ? 0 : r * log(x)');

/** 1 − x². The product does not cancel near 1, but its own slope does near 0. */
const COMPLEMENT = '(abs(x) < 0.5 ? 1 - x * x : (1 - x) * (1 + x))';

export const RULES: Record<string, Rule> = {
  '+': rule('tame', '1', '1'),
  '-': rule('tame', '1', '-1'),
  '*': rule('tame', 'y', 'x'),
  '/': rule('singular', '1 / y', '-r / y'),
  '%': rule('bounded', '1', '-round((x - r) / y)'),
  '**': power,
  negate: rule('tame', '-1'),
  plus: rule('tame', '1'),
  /** `x++` and `x--`, with the step as `y`. */
  step: rule('tame', '1', '0'),
  Number: rule('tame', '1'),
  /** Checks that an operand is a number, if it depends on the inputs in the mask `y`. */
  number: rule('tame', '1', '0'),
  /** The value of `x` with the derivative of `y`. */
  withValue: rule('bounded', '0', '1'),
  /** These three are in tangents that are differentiated again: guarded products, and a twin that may be no number. */
  weigh: rule('bounded', 'y', 'x'),
  times: rule('singular', 'y', 'x'),
  orZero: rule('bounded', '1'),
  'Math.abs': rule('tame', 'sign(x)'),
  'Math.acos': rule('singular', `-1 / sqrt${COMPLEMENT}`),
  'Math.acosh': rule('singular', '1 / (sqrt(x - 1) * sqrt(x + 1))'),
  'Math.asin': rule('singular', `1 / sqrt${COMPLEMENT}`),
  'Math.asinh': rule('bounded', '1 / hypot(x, 1)'),
  'Math.atan': rule('bounded', 'abs(x) < 1e10 ? 1 / (1 + x * x) : 1 / x / x'),
  'Math.atan2': rule('singular', 'y / hypot(x, y) / hypot(x, y)', '-x / hypot(x, y) / hypot(x, y)'),
  'Math.atanh': rule('singular', `1 / ${COMPLEMENT}`),
  'Math.cbrt': rule('singular', '1 / (3 * r * r)'),
  'Math.cos': rule('tame', '-sin(x)'),
  'Math.cosh': rule('tame', 'sinh(x)'),
  'Math.exp': rule('bounded', 'r'),
  'Math.expm1': rule('bounded', 'exp(x)'),
  'Math.f16round': rule('tame', '1'),
  'Math.fround': rule('tame', '1'),
  'Math.hypot': { growth: 'bounded', partials: (args) => args.map((arg) => `r === 0 ? 0 : ${arg} / r`) },
  'Math.log': rule('singular', 'x < 0 ? r : 1 / x'),
  'Math.log10': rule('singular', `x < 0 ? r : ${Math.LOG10E} / x`),
  'Math.log1p': rule('singular', 'x < -1 ? r : 1 / (1 + x)'),
  'Math.log2': rule('singular', `x < 0 ? r : ${Math.LOG2E} / x`),
  'Math.max': extreme,
  'Math.min': extreme,
  'Math.pow': power,
  'Math.sin': rule('tame', 'cos(x)'),
  'Math.sinh': rule('tame', 'cosh(x)'),
  'Math.sqrt': rule('singular', '0.5 / r'),
  'Math.tan': rule('tame', '1 + r * r'),
  'Math.tanh': rule('bounded', 'r * r < 0.999 ? 1 - r * r : (1 / cosh(x)) ** 2'),
};

/** The functions of Math with slope 0, and how many arguments each takes. Comparisons and bit operations have none either. */
export const FLAT: Record<string, number> = { 'Math.ceil': 1, 'Math.clz32': 1, 'Math.floor': 1, 'Math.imul': 2, 'Math.round': 1, 'Math.sign': 1, 'Math.trunc': 1 };

/** How many arguments a function of Math takes: Infinity for any number, undefined if it is not one. */
export function mathArity(path: string): number | undefined {
  const partials = path.startsWith('Math.') ? RULES[path]?.partials : undefined;
  return typeof partials === 'function' ? Infinity : partials?.length ?? (Object.hasOwn(FLAT, path) ? FLAT[path] : undefined);
}

/** Products are far cheaper than `**`, which V8 only speeds up for a square. */
function constantPower(n: number): Rule {
  if (n === 0) return rule('bounded', '0', '0');
  if (!Number.isInteger(n) || n < 0 || n > 8) return rule('singular', n === 0.5 ? '0.5 / r' : `x !== 0 && abs(r) > 1e-300 && abs(r) < 1e300 ? ${n} * (r / x) : ${n} * x ** ${n - 1}`, '0');
  return rule('tame', n === 1 ? '1' : `${n} * (${Array(n - 1).fill('x').join(' * ')})`, '0');
}

/** The rule for one use of an operator. `second` is its second argument: a known number, or whether it is active. */
export function ruleFor(name: string, second: number | boolean): Rule {
  const general = RULES[name];
  if (!general) return rule('bounded', ...Array<string>(FLAT[name]).fill('0'));
  if (general === power && typeof second === 'number') return constantPower(second);
  return name === '/' && second !== true ? { ...general, growth: 'tame' } : general;
}
