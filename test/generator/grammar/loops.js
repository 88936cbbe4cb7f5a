import { family, leaf } from '../scope.js';
import { contents } from './blocks.js';

// A `header` is { setup, open, first, last, close, variables }: the text before the loop, around its body and at the
// body's two ends, and what the loop binds.

const trips = (s) => s.oneOf(() => `${s.between(0, 4)}`, () => '3', () => `(${s.with({ depth: 0 }).make('integer')} % 5)`);

function counted(s) {
  const i = s.name('i'), n = trips(s);
  const open = s.pick([
    `for (let ${i} = 0; ${i} < ${n}; ${i}++)`,
    `for (${s.has('names') ? 'var' : 'let'} ${i} = 0; ${n} > ${i}; ++${i})`,
    `for (let ${i} = 1; ${i} <= ${n}; ${i} += 1)`,
    `for (let ${i} = ${n} - 1; ${i} >= 0; ${i}--)`,
    `for (let ${i} = ${n}; ${i}-- > 0; )`,
    `for (let ${i} = ${s.between(0, 1)}; ${i} < ${n} + 2; ${i} += ${s.between(2, 3)})`,
    `for (let ${i} = ${n} + 2; ${i} > 0; ${i} -= 2)`,
    `for (let ${i} = 1; ${i} < ${n} + 3; ${i} *= 2)`,
  ]);
  return { open, variables: [{ name: i, type: 'integer' }] };
}

function overIndices(s) {
  const i = s.name('i');
  const open = s.pick([`for (let ${i} = 0; ${i} < 3; ${i}++)`, `for (let ${i} = 2; ${i} >= 0; ${i}--)`, `for (let ${i} = 0; ${i} !== 2; ${i}++)`]);
  return { open, variables: [{ name: i, type: 'integer', isIndex: true }] };
}

function overLength(s) {
  const vector = s.find('vector')?.name, i = s.name('i'), n = s.name('n');
  if (!vector) return undefined;
  const at = (offset) => ({ name: `${vector}[${i}${offset}]`, type: 'number', mutable: true });
  const [head, ...elements] = s.pick([
    [`let ${i} = 0; ${i} < ${vector}.length; ${i}++`, at('')],
    [`let ${i} = 0, ${n} = ${vector}.length; ${i} < ${n}; ${i}++`, at('')],
    [`let ${i} = ${vector}.length - 1; ${i} >= 0; ${i}--`, at('')],
    [`let ${i} = 1; ${i} < ${vector}.length; ${i}++`, at(''), at(' - 1')],
    [`let ${i} = 1; ${i} < ${vector}.length - 1; ${i}++`, at(' - 1'), at(''), at(' + 1')],
    [`let ${i} = 0; ${i} + 1 < ${vector}.length; ${i} += 2`, at(''), at(' + 1')],
  ]);
  return { open: `for (${head})`, variables: [{ name: i, type: 'integer' }, ...elements] };
}

function activeCounter(s) {
  const t = s.name('time'), flat = s.with({ depth: 0 });
  return { open: `for (let ${t} = ${flat.small()}; ${t} < 1.3; ${t} += 0.8 + 0.3 * ${flat.small()})`, variables: [{ name: t, type: 'number' }] };
}

function twoCounters(s) {
  const i = s.name('i'), c = s.name('carried');
  const open = `for (let ${i} = 0, ${c} = ${s.number()}; ${i} < ${trips(s)}; ${i}++, ${c} *= ${s.small()})`;
  return { open, variables: [{ name: i, type: 'integer' }, { name: c, type: 'number', mutable: true }] };
}

function movingBound(s) {
  const i = s.name('i'), n = s.name('n');
  return {
    setup: `let ${n} = ${s.between(2, 5)};`,
    open: `for (let ${i} = 0; ${i} < ${n}; ${i}++)`,
    last: `if (${s.condition()}) ${s.pick([`${n}--;`, `${i}++;`, `{ ${i}++; ${n}--; }`, `${n} = 4;`])}`,
    variables: [{ name: i, type: 'integer' }, { name: n, type: 'integer' }],
  };
}

/** The counter moves in the test, where `continue` cannot skip it. */
function uncounted(s) {
  const i = s.name('i'), n = trips(s), also = s.chance(0.4) ? ` && ${s.condition()}` : '';
  const form = s.pick([
    { open: `while (${i}++ < ${n}${also})` },
    { open: 'do', close: `while (++${i} < ${n}${also});` },
    { open: s.pick(['while (true)', 'for (;;)']), first: `if (++${i} > ${n}) break;` },
  ]);
  return { setup: `let ${i} = 0;`, ...form, variables: [{ name: i, type: 'integer' }] };
}

function untilSmall(s) {
  const r = s.name('rest');
  const open = `while ((${r} *= 0.5 + 0.1 * ${s.with({ depth: 0 }).small()}) > 0.3)`;
  return { setup: `let ${r} = 1.5 + ${s.small()};`, open, variables: [{ name: r, type: 'number' }] };
}

function overValues(s) {
  const vector = s.make('vector'), e = s.name('e'), i = s.name('i'), mutable = s.chance(0.3), keyword = mutable ? 'let' : 'const';
  const element = { name: e, type: 'number', mutable };
  return s.pick([
    { open: `for (${keyword} ${e} of ${vector})`, variables: [element] },
    { open: `for (${keyword} [${i}, ${e}] of ${vector}.entries())`, variables: [{ name: i, type: 'integer' }, element] },
  ]);
}

function overKeys(s) {
  const holder = s.find(s.has('objects') && s.chance(0.7) ? 'record' : 'vector')?.name, key = s.name('key');
  return holder && {
    open: `for (const ${key} in ${holder})`,
    first: `if (typeof ${holder}[${key}] !== 'number') continue;`,
    variables: [{ name: `${holder}[${key}]`, type: 'number', mutable: true }],
  };
}

function overRows(s) {
  const row = s.variable('row', 'vector');
  return { open: `for (const ${row.name} of ${s.make('matrix')})`, variables: [row] };
}

const headers = [
  leaf('header', 6, counted),
  leaf('header', 4, overIndices),
  leaf('header', 2, activeCounter),
  leaf('header', 1, twoCounters),
  leaf('header', 2, movingBound),
  leaf('header', 4, uncounted),
  leaf('header', 1, untilSmall),
  leaf('header', 9, overLength, 'arrays'),
  leaf('header', 4, overValues, 'arrays'),
  leaf('header', 2, overKeys, 'arrays'),
  leaf('header', 2, overRows, 'nested'),
];

/** Any kind of loop, around the statements that `write(scope, variables)` gives. */
export function loop(s, write) {
  const { setup = '', open, first = '', last = '', close = '', variables } = s.with({ depth: 1 }).make('header');
  const label = s.has('control') && s.chance(0.3) && s.name('loop');
  const jumps = [...s.jumps, 'break;', 'continue;', ...(label ? [`break ${label};`, `continue ${label};`] : [])];
  // Rules of the type `loopTag` put comments such as @checkpoint on loops at random. There are none yet.
  const tag = s.make('loopTag') ?? '';
  return `${setup}\n${tag}\n${label ? `${label}: ` : ''}${open} {\n${first}\n${write(s.with({ jumps }), variables)}\n${last}\n} ${close}`;
}

export const loops = [...headers, ...family('control', [leaf('compound', 18, (s) => loop(s, contents))])];
