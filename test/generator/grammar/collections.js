import { family, leaf, rule } from '../scope.js';
import { MAX_LENGTH } from './arrays.js';
import { block } from './blocks.js';

const key = (s) => (s.chance(0.7) ? s.make('index') : s.pick(["'p'", "'q'"]));
const using = (type, write) => (s) => {
  const variable = s.find(type);
  return variable && write(s, variable.name);
};

const maps = [
  leaf('simple', 4, (s) => s.declare('table', 'map', s.oneOf(() => 'new Map()', () => `new Map([${s.times(1, 3, (i) => `[${i}, ${s.number()}]`)}])`))),
  leaf('simple', 10, using('map', (s, map) => s.oneOf(
    () => `${map}.set(${key(s)}, ${s.number()});`,
    () => `${map}.set(0, (${map}.get(0) ?? 1) * ${s.small()}).set(${key(s)}, ${s.number()});`,
    () => `if (!${map}.has(1)) ${map}.set(1, ${s.number()});`,
    () => (s.chance(0.2) ? `${map}.clear();` : `${map}.delete(${key(s)});`),
  ))),
  leaf('read', 8, using('map', (s, map) => `(${map}.get(${key(s)}) ?? ${s.constant()})`)),
  leaf('condition', 3, using('map', (s, map) => `${map}.has(${key(s)})`)),
  leaf('integer', 1, using('map', (_s, map) => `${map}.size`)),
  leaf('header', 8, using('map', (s, map) => {
    const e = s.variable('e', 'number');
    const head = s.pick([`${e.name} of ${map}.values()`, `[, ${e.name}] of ${map}`, `[, ${e.name}] of ${map}.entries()`]);
    return { open: `for (const ${head})`, variables: [e] };
  })),
  leaf('compound', 3, using('map', (s, map) => {
    const e = s.variable('e', 'number');
    return `${map}.forEach((${e.name}) => ${block(s.enter([]), [e], 1)});`;
  })),
];

// The members of a `set` are vectors, which it tells apart by identity. Those of a `bag` are numbers.
const sets = [
  leaf('simple', 2, (s) => s.declare('seen', 'set', `new Set([${s.times(1, 3, () => s.with({ depth: 1 }).make('vector'))}])`)),
  leaf('simple', 5, using('set', (s, set) => `if (${set}.size < 4) ${set}.${s.pick(['add', 'add', 'delete'])}(${s.make('vector')});`)),
  leaf('condition', 3, using('set', (s, set) => `${set}.has(${s.make('vector')})`)),
  leaf('read', 2, using('set', (s, set) => `([...${set}].at(-1)?.[${s.between(0, 2)}] ?? 0)`)),
  leaf('header', 8, using('set', (s, set) => {
    const member = s.variable('member', 'vector');
    return { open: `for (const ${member.name} of ${set})`, variables: [member] };
  })),
  leaf('simple', 1, (s) => s.declare('bag', 'bag', `new Set(${s.make('vector')})`)),
  leaf('simple', 4, using('bag', (s, bag) => `if (${bag}.size < ${MAX_LENGTH}) ${bag}.add(${s.number()});`)),
  leaf('read', 2, using('bag', (s, bag) => `[...${bag}].at(${s.pick([0, -1])})`)),
  rule('number', 2, using('bag', (_s, bag) => `Math.hypot(1, ...${bag})`)),
];

export const collections = family('collections', [...maps, ...sets]);
