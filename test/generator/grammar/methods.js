import { family, leaf, rule } from '../scope.js';
import { arrow, block, names } from './blocks.js';

const elementAndIndex = (s) => [s.variable('e', 'number'), ...s.times(0, 1, () => s.variable('i', 'integer'))];
const mapper = (s) => (s.has('closures') && s.chance(0.25) ? s.make('function') : arrow(s, elementAndIndex(s)));
const reducer = (s) => arrow(s, [s.variable('total', 'number'), ...elementAndIndex(s)]);
const comparator = (s) => s.pick(['(p, q) => p - q', '(p, q) => q - p', '(p, q) => p * p - q * q']);

function predicate(s) {
  const e = s.variable('e', 'number');
  return `(${e.name}) => ${e.name} ${s.pick(['<', '>'])} ${s.enter([e]).number()}`;
}

/** Methods that give a new array of the same kind. */
const copy = (type) => (s) => `${s.make(type)}.${s.oneOf(
  () => `map(${mapper(s)})`,
  () => `map(${mapper(s)})`,
  () => s.pick(['slice(0, 3)', 'slice(-3)', 'toReversed()', 'slice().reverse()']),
  () => s.pick([`toSorted(${comparator(s)})`, `slice().sort(${comparator(s)})`]),
  () => `with(${s.make('index')}, ${s.number()})`,
)}`;

const newList = (s) => s.oneOf(
  () => `Array.from({ length: 3 }, ${arrow(s, [s.variable('_', 'unused'), s.variable('i', 'integer', { isIndex: true })])})`,
  () => `Array.from(${s.make('vector')}${s.chance(0.6) ? `, ${mapper(s)}` : ''})`,
  () => `new Array(3).fill(${s.number()})`,
  () => `${s.make('list')}.concat(${s.number()}, ${s.make('list')}).slice(2, 6)`,
  () => `${s.make('list')}.filter(${predicate(s)}).concat(${s.make('list')}).slice(0, 4)`,
  () => `${s.make('list')}.flatMap((e) => [e, e * ${s.small()}]).slice(1, 5)`,
  () => `[${s.make('list')}, [${s.number()}]].flat().slice(-4)`,
);

const reduction = (s) => s.oneOf(
  () => `${s.make('vector')}.${s.pick(['reduce', 'reduce', 'reduceRight'])}(${reducer(s)}${s.chance(0.7) ? `, ${s.number()}` : ''})`,
  () => `${s.make('vector')}.${s.pick([`filter(${predicate(s)})`, 'slice(1)'])}.reduce(${reducer(s)}, 0)`,
  () => `${s.make('vector')}.map(${mapper(s)}).reduce((p, q) => p + q, 0)`,
  () => `(${s.make('vector')}.${s.pick(['find', 'findLast'])}(${predicate(s)}) ?? ${s.number()})`,
  () => `${s.make('vector')}.at(${s.between(-3, 2)})`,
);

const inPlace = (s) => s.given('vectorRef', (vector) => `${vector}.${s.oneOf(
  () => `sort(${comparator(s)})`,
  () => 'reverse()',
  () => `fill(${s.number()}, ${s.pick(['1', '0, 2', '-1'])})`,
  () => `copyWithin(${s.pick(['0, 1', '1, 0, 2'])})`,
)};`);

function forEach(s) {
  const parameters = elementAndIndex(s);
  return `${s.make('vector')}.forEach((${names(parameters)}) => ${block(s.enter([]), parameters)});`;
}

export const methods = family('methods', [
  rule('freshList', 8, copy('list')),
  rule('freshList', 8, newList),
  rule('freshVector', 2, copy('vector')),
  rule('freshTyped', 5, copy('typed'), 'typed'),
  rule('freshTyped', 2, (s) => `Float64Array.from(${s.make('vector')}, ${mapper(s)})${s.pick(['', '.sort()'])}`, 'typed'),
  rule('number', 8, reduction),
  rule('integer', 1, (s) => `(${s.make('vector')}.findIndex(${predicate(s)}) + 1)`),
  rule('condition', 2, (s) => `${s.make('vector')}.${s.pick(['some', 'every'])}(${predicate(s)})`),
  leaf('simple', 4, inPlace),
  leaf('simple', 1, (s) => s.given('listRef', (list) => `${list}.splice(${s.make('index')}, 1, ${s.number()});`)),
  leaf('compound', 4, forEach),
]);
