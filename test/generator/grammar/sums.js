// Summation loops, which the compiler fuses with their adjoints, and near misses that it must not fuse.
import { family, leaf } from '../scope.js';
import { digest, statement } from './blocks.js';
import { loop } from './loops.js';
import { assignment } from './numbers.js';

function term(s, variables) {
  const own = digest(s, variables);
  return s.oneOf(() => `${own} * ${s.number()}`, () => `(${own} - ${s.number()}) ** 2`, () => `Math.sin(${own}) * ${s.small()}`, () => s.number());
}

function addition(s, sums, variables) {
  const sum = s.pick(sums), local = s.variable('term', 'number');
  const add = (value) => s.pick([`${sum} += ${value};`, `${sum} += ${value};`, `${sum} -= ${value};`, `${sum} = ${sum} + ${value};`, `${sum} = ${value} + ${sum};`]);
  const plain = () => add(`(${term(s, variables)})`);
  const nearMiss = () => s.oneOf(
    () => `${sum} = ${s.constant()} * ${sum} + ${term(s, variables)};`,
    () => `${sum} += Math.sin(${sum}) * ${term(s, variables)};`,
    () => `${sum} = ${term(s, variables)} - ${sum};`,
    () => `${plain()}\nif (${sum} > 1.1) ${s.pick(['break;', `${sum} = ${s.constant()};`])}`,
    () => `${plain()}\n${statement(s.inner().with({ pure: false }))}`,
  );
  return s.oneOf(
    plain,
    plain,
    () => `const ${local.name} = ${term(s, variables)};\n${add(`${local.name} * ${s.inner(local).small()}`)}`,
    () => s.oneOf(() => `if (${s.condition()}) ${plain()} else ${plain()}`, () => `if (${s.condition()}) ${s.pick(s.jumps)}\n${plain()}`),
    s.nesting > 0 && (() => s.oneOf(() => summingLoop(s, sums, variables), () => {
      const partial = s.name('partial');
      return `let ${partial} = 0;\n${summingLoop(s, [partial], variables)}\n${add(s.pick([partial, `Math.sin(${partial})`]))}`;
    })),
    nearMiss,
  );
}

const summingLoop = (s, sums, outer) =>
  loop(s.with({ nesting: s.nesting - 1 }), (inside, variables) =>
    sums.map(() => addition(inside.inner(...variables), sums, [...outer.slice(-1), ...variables])).join('\n'));

/** Declares and computes one or two sums. A later write may spoil what the loop read. */
export function summation(s) {
  const sums = s.times(1, s.chance(0.3) ? 2 : 1, () => s.variable('sum', 'number', { mutable: true }));
  const quiet = s.with({ pure: s.chance(0.85), depth: 1, nesting: 2 });
  const starts = sums.map(({ name }) => `let ${name} = ${s.chance(0.75) ? 0 : quiet.number()};`);
  const loops = s.times(1, s.chance(0.2) ? 2 : 1, () => summingLoop(quiet, sums.map(({ name }) => name), []));
  const write = s.chance(0.35) && quiet.given('place', (place) => `${assignment(quiet, place)};`);
  s.variables.push(...sums);
  return [...starts, ...loops, write || ''].join('\n');
}

/** The end of a function whose result is, or is nearly, a sum. */
export function returnSum(s) {
  const text = summation(s), sum = s.variables.at(-1).name;
  const result = s.oneOf(
    () => sum,
    () => `${s.constant()} * ${sum} - ${digest(s, s.variables.slice(0, -1))}`,
    () => `${sum} + ${digest(s, s.variables)}`,
    () => s.pick([`${sum} / 3`, `-${sum}`, `Math.sqrt(1 + ${sum} * ${sum})`, `${sum} * ${s.number()}`]),
  );
  return `${text}\nreturn ${result};`;
}

export const sums = family('sums', [leaf('compound', 8, summation)]);
