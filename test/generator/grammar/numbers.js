import { family, leaf, rule } from '../scope.js';

/** A number of at least one half. */
export const positive = (s) => s.oneOf(() => `(1.5 + ${s.small()})`, () => `(0.5 + ${s.number()} ** 2)`);

const BOUNDED = ['sin', 'cos', 'tanh', 'atan', 'asinh', 'abs', 'sign', 'floor', 'ceil', 'round', 'trunc'];
const NEAR_ZERO = ['tan', 'asin', 'acos', 'atanh', 'sinh', 'cosh', 'exp', 'expm1', 'log1p'];
const POSITIVE = ['log', 'log2', 'log10', 'sqrt', 'cbrt'];

/** An assignment to `place` that cannot grow it much. */
export const assignment = (s, place) =>
  s.oneOf(
    () => `${place} = ${s.number()}`,
    () => `${place} = ${s.constant()} * ${s.make('read') ?? 1} + ${s.small()}`,
    () => `${place} += ${s.small()}`,
    () => `${place} -= ${s.constant()} * ${s.number()}`,
    () => `${place} *= ${s.oneOf(() => s.small(), () => `1 + 0.3 * ${s.small()}`)}`,
    () => s.oneOf(
      () => `${place} /= ${positive(s)}`,
      () => s.pick([`${place}++`, `${place}--`, `++${place}`, `--${place}`]),
      s.has('math') && (() => s.oneOf(() => `${place} %= ${positive(s)}`, () => `${place} **= ${s.pick([1, 2, 2])}`)),
      s.has('logic') && (() => `${place} ${s.pick(['||=', '&&=', '??='])} ${s.number()}`),
    ),
  );

const arithmetic = [
  leaf('read', 10, (s) => s.find('number')?.name),
  leaf('place', 10, (s) => s.find('number', (each) => each.mutable)?.name),
  leaf('number', 22, (s) => s.make('read')),
  leaf('number', 2, (s) => s.constant()),
  leaf('number', 1, (s) => s.oneOf(() => s.find('integer')?.name, () => s.pick(['0', '1', '2', '(-1)', 'Math.SQRT2']))),
  rule('number', 10, (s) => `(${s.number()} ${s.pick(['+', '-'])} ${s.number()})`),
  rule('number', 10, (s) => `(${s.number()} * ${s.number()})`),
  rule('number', 4, (s) => `(${s.number()} / ${positive(s)})`),
  rule('number', 2, (s) => `(${s.pick(['-', '-', '+'])}${s.number()})`),
  rule('number', 5, (s) => s.small()),
  leaf('small', 1, (s) => `Math.${s.pick(['sin', 'sin', 'cos', 'tanh'])}(${s.number()})`),

  leaf('integer', 2, (s) => `${s.between(0, 4)}`),
  leaf('integer', 8, (s) => s.find('integer')?.name),
  rule('integer', 2, (s) => `(${s.make('integer')} ${s.pick(['+', '*'])} ${s.make('integer')})`),
  leaf('index', 6, (s) => `${s.between(0, 2)}`),
  leaf('index', 10, (s) => s.find('integer', (each) => each.isIndex)?.name),
  leaf('index', 3, (s) => s.find('integer') && `(${s.find('integer').name} % 3)`),
  rule('index', 2, (s) => `(${s.make('integer')} % 3)`),

  leaf('condition', 6, (s) => `(${s.number()} ${s.pick(['<', '>', '<=', '>='])} ${s.chance(0.5) ? s.number() : s.constant()})`),
  leaf('condition', 4, (s) => s.find('integer') && `(${s.find('integer').name} ${s.pick(['===', '!==', '>', '<', '% 2 ==='])} ${s.between(0, 1)})`),
  leaf('condition', 3, (s) => s.find('boolean')?.name),
];

const math = family('math', [
  rule('number', 6, (s) => `Math.${s.pick(BOUNDED)}(${s.number()})`),
  rule('number', 5, (s) => `Math.${s.pick(NEAR_ZERO)}(0.8 * ${s.small()})`),
  rule('number', 4, (s) => `Math.${s.pick(POSITIVE)}(${positive(s)})`),
  rule('number', 4, (s) => `Math.${s.pick(['min', 'max', 'hypot'])}(${s.times(1, 3, () => s.number())})`),
  rule('number', 8, (s) => s.oneOf(
    () => `Math.acosh(1 + ${positive(s)})`,
    () => `Math.atan2(${s.number()}, ${positive(s)})`,
    () => `Math.atan2(${positive(s)}, ${s.number()})`,
    () => `Math.pow(${positive(s)}, ${s.small()})`,
    () => `(${positive(s)} ** ${s.oneOf(() => s.small(), () => s.pick(['0.5', '1.5', '(-1)', '(-2)']))})`,
    () => `(${s.small()} ** ${s.make('integer')})`,
    () => `(${s.number()} ** 2)`,
    () => `(${s.number()} % ${positive(s)})`,
    () => `(${s.number()} ${s.pick(['| 0', '>> 1', '& 3', '^ 1'])})`,
    // Differences cannot see the slope of fround, so it gets no active operand.
    () => `Math.fround(${s.constant()})`,
  )),
  rule('integer', 2, (s) => s.oneOf(() => `Math.floor(2 + 1.9 * ${s.small()})`, () => `(${positive(s)} & 3)`)),
]);

const effects = family('effects', [
  rule('number', 8, (s) => s.given('place', (place) => `(${assignment(s, place)})`)),
  rule('number', 3, (s) => s.given('place', (place) => `(${assignment(s, place)}, ${s.number()})`)),
  // The left operand has to be read before the right one overwrites it.
  rule('number', 3, (s) => s.given('place', (place) => `(${place} ${s.pick(['*', '+', '-'])} (${assignment(s, place)}))`)),
  leaf('index', 4, (s) => {
    const cursor = s.find('integer', (each) => each.mutable)?.name;
    return cursor && s.pick([`(${cursor}++ % 3)`, `(${cursor} = (${cursor} + 1) % 3)`]);
  }),
]);

const logic = family('logic', [
  rule('number', 6, (s) => `(${s.condition()} ? ${s.number()} : ${s.number()})`),
  rule('number', 2, (s) => `(${s.number()} ${s.pick(['&&', '||', '??'])} ${s.number()})`),
  rule('number', 2, (s) => `(${s.condition()} && ${s.number()} || ${s.number()})`),
  rule('number', 3, (s) => `(${s.make('optional')} ${s.pick(['??', '||'])} ${s.number()})`),
  leaf('optional', 1, (s) => `(${s.condition()} ? ${s.number()} : ${s.pick(['null', 'undefined'])})`),
  leaf('optional', 3, (s) => s.find('optional')?.name),
  rule('condition', 4, (s) => `(${s.condition()} ${s.pick(['&&', '||'])} ${s.condition()})`),
  rule('condition', 1, (s) => `(!${s.condition()})`),
]);

export const numbers = [...arithmetic, ...math, ...effects, ...logic];
