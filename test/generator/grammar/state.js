// Module variables: scratch space that holds active values, and passive effects that must happen exactly once.
import { family, leaf, rule } from '../scope.js';

/** Declares the module's variables. Gives the statements that reset them, and the names to observe. */
export function declareState(s) {
  const { declarations, globals } = s.program, resets = [], observed = [];
  const constants = () => s.times(3, 3, () => s.constant()).join(', ');
  const add = (keyword, name, value, reset, type) => {
    declarations.push(`${keyword} ${name} = ${value};`);
    resets.push(reset);
    observed.push(name);
    if (type) globals.push({ name, type, mutable: keyword === 'let' });
  };
  const wanted = (feature) => s.has('state') && s.has(feature) && s.chance(0.5);

  if (s.has('state')) add('let', 'last', '0', `last = ${s.constant()};`, 'number');
  if (wanted('arrays')) add('const', 'scratch', '[0, 0, 0]', `scratch.splice(0, Infinity, ${constants()});`, 'list');
  if (wanted('typed')) add('const', 'buffer', 'new Float64Array(4)', `buffer.set([${constants()}, 1]);`, 'typed');
  if (wanted('objects')) {
    const reset = `delete store.c; delete store.next; Object.assign(store, { a: 0.3, b: 0.6, v: [${constants()}] });`;
    add('const', 'store', '{ a: 0, b: 0, v: [0, 0, 0] }', reset, 'record');
  }
  if (s.has('logs')) {
    add('let', 'seed', '1', `seed = ${s.between(1, 1000)};`);
    add('let', 'calls', '0', 'calls = 0;');
    add('const', 'log', '[]', 'log.length = 0;');
    declarations.push('const random = () => (seed = (seed * 75 + 74) % 1021) / 1021;');
  }
  return { resets, observed };
}

export const state = family('logs', [
  leaf('number', 2, () => 'random()'),
  leaf('condition', 2, () => '(random() < 0.5)'),
  rule('index', 2, () => '(calls++ % 3)'),
  leaf('simple', 4, (s) => s.oneOf(
    () => 'calls++;',
    () => `log.push('${s.name('mark')}');`,
    () => `log.push(\`${s.name('value')}: \${${s.number()}}\`);`,
    () => `log.push((${s.number()}).toFixed(3));`,
  )),
]);
