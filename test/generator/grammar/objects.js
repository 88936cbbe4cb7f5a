import { family, leaf, rule } from '../scope.js';
import { objectRules, storable } from './arrays.js';

export const vectorField = (s) => s.make(s.has('aliasing') ? 'vector' : 'freshVector');

function literal(s) {
  const flat = s.with({ depth: Math.min(s.depth, 1) });
  const fields = [`a: ${flat.number()}`, `${s.pick(['b', "['b']"])}: ${flat.number()}`, `v: ${vectorField(flat)}`];
  if (s.chance(0.3)) fields.push(`c: ${flat.number()}`);
  const next = s.chance(0.4) && s.has('aliasing') && s.make('recordRef');
  return `({ ${[...fields, ...(next ? [`next: ${next}`] : [])].join(', ')} })`;
}

const field = (s) => s.given('recordRef', (record) =>
  (s.depth > 0 && s.chance(0.15) ? `${record}[${s.with({ depth: 0 }).condition()} ? 'a' : 'b']` : `${record}.${s.pick(['a', 'b'])}`));

function relink(s) {
  const record = s.find('record');
  return record && s.oneOf(
    () => `${record.name}.v = ${storable(s, record)};`,
    () => `${record.name}.c ${s.pick(['=', '??='])} ${s.number()};`,
    () => `delete ${record.name}.c;`,
    () => `Object.assign(${record.name}, { ${s.pick(['a', 'b', 'c'])}: ${s.number()} });`,
    s.has('aliasing') && (() => `${record.name}.next = ${record.own ? s.make('record') : record.name};`),
  );
}

export const objects = family('objects', [
  ...objectRules('record', 'o', 4),
  leaf('freshRecord', 6, literal),
  leaf('freshRecord', 1, (s) => s.given('recordRef', (record) => `Object.assign({}, ${record}, { b: ${s.number()} })`)),
  leaf('recordRef', 2, (s) => {
    const record = s.find('record')?.name;
    return record && s.pick([`(${record}.next ?? ${record})`, `(${record}.next?.next || ${record})`]);
  }, 'aliasing'),
  leaf('vectorRef', 4, (s) => s.given('recordRef', (record) => `${record}.v`)),
  leaf('read', 10, field),
  leaf('place', 8, field),
  leaf('read', 2, (s) => s.given('recordRef', (record) => `(${record}.c ?? ${s.constant()})`)),
  leaf('optional', 4, (s) => s.given('recordRef', (record) => `${record}.${s.pick(['c', 'next?.a', 'next?.v[1]', 'next?.next?.b', 'v?.[2]'])}`)),
  leaf('condition', 1, (s) => s.given('recordRef', (record) => `('c' in ${record})`)),
  rule('number', 1, (s) => `${s.make('record')}.${s.pick(['a', 'b'])}`),
  rule('number', 1, (s) => `Object.values(${s.make('record')}).reduce((p, q) => (typeof q === 'number' ? 0.5 * p + q : p), 0)`, 'methods'),
  leaf('simple', 5, relink),
]);
