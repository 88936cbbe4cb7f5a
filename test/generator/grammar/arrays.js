import { family, leaf, rule } from '../scope.js';

export const MAX_LENGTH = 6;

/** The rules that every type of object has: variables of it, aliases, and a choice between old and new. */
export function objectRules(type, prefix, weight) {
  const fresh = `fresh${type[0].toUpperCase()}${type.slice(1)}`;
  const assignable = (s, other) => s.find(type, (each) => each.mutable && each.type === type && each !== other);
  return [
    leaf(`${type}Ref`, 8, (s) => s.find(type)?.name),
    leaf(type, 8, (s) => s.make(`${type}Ref`)),
    leaf(type, 2, (s) => s.make(fresh)),
    leaf('simple', weight, (s) => {
      const mutable = s.chance(0.4);
      return s.declare(prefix, type, s.with({ depth: 2 }).make(fresh), { mutable, own: !mutable });
    }),
    ...family('aliasing', [
      rule(type, 3, (s) => `(${s.condition()} ? ${s.make(type)} : ${s.make(type)})`),
      leaf('simple', 2, (s) => s.declare(prefix, type, s.make(type), { mutable: s.chance(0.6) })),
      leaf('simple', 3, (s) => assignable(s) && `${assignable(s).name} = ${s.make(type)};`),
      leaf('simple', 6, (s) => {
        const first = assignable(s), second = assignable(s, first);
        return second && swap(s, first.name, second.name);
      }),
    ]),
  ];
}

export function swap(s, first, second) {
  if (s.has('destructuring') && s.chance(0.6)) return `[${first}, ${second}] = [${second}, ${first}];`;
  const held = s.name('held');
  return `const ${held} = ${first};\n${first} = ${second};\n${second} = ${held};`;
}

export const elements = (s) => s.times(3, 4, () => s.with({ depth: Math.min(s.depth, 1) }).number()).join(', ');

const element = (s) =>
  s.given('vectorRef', (vector) => `${vector}[${s.chance(0.15) ? `${vector}.length - 1` : s.make('index')}]`);

/** Only a container that no argument or module variable reaches may take an existing vector. */
export const storable = (s, container) => s.make(container.own && s.has('aliasing') ? 'vector' : 'freshVector');

function filledByLoop(s) {
  const typed = s.has('typed') && s.chance(0.5), i = s.variable('i', 'integer', { isIndex: true });
  const value = s.inner(i).number(), start = typed ? 'new Float64Array(3)' : s.pick(['[]', 'new Array(3)']);
  const declaration = s.declare('v', typed ? 'typed' : 'list', start), { name } = s.variables.at(-1);
  const store = start === '[]' && s.chance(0.6) ? `${name}.push(${value})` : `${name}[${i.name}] = ${value}`;
  return `${declaration}\nfor (let ${i.name} = 0; ${i.name} < 3; ${i.name}++) ${store};`;
}

const plain = [
  ...objectRules('list', 'v', 3),
  ...objectRules('vector', 'u', 2),
  leaf('freshList', 6, (s) => `[${elements(s)}]`),
  leaf('freshList', 1, (s) => `[${s.times(3, 3, () => s.constant())}]`),
  leaf('freshList', 2, (s) => s.given('listRef', (list) => `${list}.slice()`)),
  leaf('freshVector', 3, (s) => s.make('freshList')),
  leaf('freshVector', 1, (s) => s.given('vectorRef', (vector) => `${vector}.slice()`)),
  leaf('read', 12, element),
  leaf('place', 10, element),
  rule('number', 2, (s) => `${s.make('vector')}[${s.make('index')}]`),
  rule('number', 1, (s) => s.given('vectorRef', (vector) => `(${vector}[${s.between(2, 5)}] ?? ${s.number()})`), 'logic'),
  rule('place', 2, (s) => `${s.make('vector')}[${s.make('index')}]`, 'aliasing'),
  leaf('integer', 1, (s) => s.given('vectorRef', (vector) => `${vector}.length`)),
  leaf('condition', 1, (s) => s.given('vectorRef', (vector) => `(${vector} === ${s.make('vectorRef')})`), 'aliasing'),
  leaf('simple', 2, filledByLoop),
  leaf('simple', 2, (s) => s.given('vectorRef', (vector) => swap(s, `${vector}[${s.between(0, 1)}]`, `${vector}[2]`))),
];

const typed = family('typed', [
  ...objectRules('typed', 'w', 3),
  leaf('freshVector', 3, (s) => s.make('freshTyped')),
  leaf('freshTyped', 4, (s) => s.oneOf(() => `Float64Array.of(${elements(s)})`, () => `new Float64Array([${elements(s)}])`)),
  leaf('freshTyped', 2, (s) => `new Float64Array(${s.between(3, 5)})`),
  leaf('freshTyped', 3, (s) => s.given('vectorRef', (vector) => s.pick([`Float64Array.from(${vector})`, `new Float64Array(${vector})`]))),
  leaf('typed', 4, (s) => s.given('typedRef', (array) => `${array}.subarray(${s.pick(['0, 3', '-3', `${array}.length - 3`])})`)),
  leaf('vector', 3, (s) => s.make('typed')),
  leaf('simple', 3, (s) => s.given('typedRef', (array) => s.declare('view', 'typed', `${array}.subarray(${s.pick(['0, 3', '-3'])})`))),
  leaf('simple', 3, (s) => s.given('typedRef', (array) => s.oneOf(
    () => `${array}.set([${s.number()}, ${s.number()}], ${s.between(0, 1)});`,
    () => `${array}.set(${s.make('typedRef')}.subarray(0, 2), 1);`,
    () => `${array}.subarray(1)[${s.between(0, 1)}] *= ${s.small()};`,
  ))),
  leaf('simple', 1, (s) => s.declare('slots', 'indices', `Int32Array.of(${s.times(3, 3, () => s.between(0, 2))})`)),
  leaf('index', 4, (s) => s.find('indices') && `${s.find('indices').name}[${s.between(0, 2)}]`),
  leaf('simple', 3, (s) => s.find('indices') && `${s.find('indices').name}[${s.make('index')}] = 1.5 + 1.4 * ${s.small()};`),
]);

const nested = family('nested', [
  ...objectRules('matrix', 'm', 3),
  leaf('freshMatrix', 3, (s) => `[${s.times(2, 3, () => s.make(s.has('aliasing') ? 'vector' : 'freshVector'))}]`),
  leaf('freshMatrix', 1, (s) => s.given('matrixRef', (matrix) => `${matrix}.map((row) => row.slice())`), 'methods'),
  leaf('vectorRef', 5, (s) => s.given('matrixRef', (matrix) => `${matrix}[${s.find('integer')?.name.concat(' % 2') ?? s.between(0, 1)}]`)),
  leaf('simple', 2, (s) => s.given('matrixRef', (matrix) => swap(s, `${matrix}[0]`, `${matrix}[1]`))),
  leaf('simple', 2, (s) => {
    const matrix = s.find('matrix');
    return matrix && `${matrix.name}[${s.between(0, 1)}] = ${storable(s, matrix)};`;
  }),
]);

const growth = family('growth', [
  leaf('simple', 6, (s) => s.given('listRef', (list) => `if (${list}.length < ${MAX_LENGTH}) ${s.oneOf(
    () => `${list}.push(${s.times(1, 2, () => s.number())});`,
    () => `${list}.unshift(${s.number()});`,
    () => `${list}[${list}.length] = ${s.number()};`,
    () => `${list}.splice(${s.make('index')}, ${s.between(0, 1)}, ${s.number()}, ${s.number()});`,
  )}`)),
  leaf('simple', 3, (s) => s.given('listRef', (list) => s.pick([
    `${list}.length = 3;`,
    `${list}.push(${list}.shift() * ${s.constant()});`,
    `${list}.unshift(Math.sin(${list}.pop()));`,
    `${list}.push(${list}.pop() * ${list}[0]);`,
  ]))),
  rule('number', 4, (s) => s.given('listRef', (list) => `(${list}.length > 3 ? ${list}.${s.pick(['pop()', 'shift()', 'splice(1, 1)[0]'])} : ${s.number()})`)),
]);

export const arrays = family('arrays', [...plain, ...typed, ...nested, ...growth]);
