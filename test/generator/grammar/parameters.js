// The parameters of f, and the values it is called with.
import { taggedFunction } from './helpers.js';

/** Many digits, so that no input sits on a kink or ties with a constant. */
const value = (s) => `${(s.pick([1, 1, -1]) * (10 * s.between(2000, 14999) + s.between(1, 9))) / 1e5}`;
const values = (s) => s.times(3, 5, () => value(s)).join(', ');

const list = (s) => `[${values(s)}]`;
const typed = (s) => (s.chance(0.2) ? `Float64Array.of(9, ${values(s)}).subarray(1)` : `Float64Array.of(${values(s)})`);

/** `side` lists the vectors made so far for the wrt arguments, or for the others: the two never share one. */
function vector(s, side) {
  if (!s.has('aliasing')) return s.has('typed') && s.chance(0.5) ? typed(s) : list(s);
  if (side.vectors.length > 0 && s.chance(0.4)) return s.pick(side.vectors);
  const name = s.name('shared');
  side.setup.push(`const ${name} = ${s.has('typed') && s.chance(0.5) ? typed(s) : list(s)};`);
  side.vectors.push(name);
  return name;
}

function record(s, side) {
  const extras = () => s.pick(['', '', `, c: ${value(s)}`, ", label: 'spring'", s.has('typed') ? ', ids: Int32Array.of(4, 7)' : '']);
  const literal = () => `{ a: ${value(s)}, b: ${value(s)}, v: ${vector(s, side)}${extras()} }`;
  if (!s.has('aliasing') || s.chance(0.4)) return literal();
  const ring = s.times(1, 3, () => s.name('node')), literals = ring.map(literal);
  side.setup.push(...ring.map((name, i) => `const ${name} = ${literals[i]};`));
  side.setup.push(...ring.map((name, i) => `${name}.next = ${ring[(i + 1) % ring.length]};`));
  return ring[0];
}

const KINDS = [
  { type: 'number', write: value },
  { type: 'list', needs: 'arrays', write: list },
  { type: 'vector', needs: 'arrays', write: vector },
  { type: 'vector', needs: 'aliasing', write: vector },
  { type: 'typed', needs: 'typed', write: typed },
  { type: 'matrix', needs: 'nested', write: (s, side) => `[${s.times(2, 3, () => vector(s, side))}]` },
  { type: 'record', needs: 'objects', write: record },
  { type: 'instance', needs: 'classes', write: (s, side) => `new Body(${value(s)}, ${value(s)}, ${vector(s, side)})` },
];

const PASSIVE_KINDS = [
  { type: 'integer', write: (s) => `${s.between(0, 4)}` },
  { type: 'boolean', write: (s) => `${s.chance(0.5)}` },
  { type: 'indices', needs: 'typed', write: (s) => `Int32Array.of(${s.times(3, 3, () => s.between(0, 2))})` },
];

const REASSIGNABLE = new Set(KINDS.map(({ type }) => type));

/** Gives `{ type, name, value, active }` for each parameter, and the statements that the values rely on. */
export function parameters(s) {
  const setup = [], sides = [{ setup, vectors: [] }, { setup, vectors: [] }];
  const choose = (kinds, active) => {
    const { type, write } = s.pick(kinds.filter(({ needs }) => !needs || s.has(needs)));
    return s.variable(active ? 'x' : 'c', type, { mutable: REASSIGNABLE.has(type), active, value: write(s, sides[Number(active)]) });
  };
  const all = s.times(1, 3, () => choose(KINDS, true));
  const passive = s.times(0, 2, () => choose(s.chance(0.5) ? KINDS : PASSIVE_KINDS, false));
  if (s.has('linked')) passive.push(s.variable('predict', 'linked', { value: taggedFunction(s) }));
  for (const each of passive) all.splice(s.chance(0.7) ? all.length : s.between(0, all.length), 0, each);
  return { all, setup };
}
