import { family, leaf } from '../scope.js';
import { block, contents } from './blocks.js';
import { assignment } from './numbers.js';

const TEMPTING_NAMES = ['tape', 'top', 'd_', '_t', 'temp', 'result', 'shadow'];
const isPlainName = ({ name }) => /^\w+$/.test(name);

function temptingName(s) {
  const name = s.chance(0.5) ? `d_${s.find('number', isPlainName)?.name}` : s.pick(TEMPTING_NAMES) + s.pick(['', 0, 1]);
  if (s.program.taken.has(name)) return undefined;
  s.program.taken.add(name);
  const value = s.number();
  s.variables.push({ name, type: 'number', mutable: true });
  return `let ${name} = ${value};`;
}

function shadowing(s) {
  const hidden = s.find('number', isPlainName), carrier = s.name('outer');
  if (!hidden) return undefined;
  const value = s.number(), inside = contents(s, [{ ...hidden, mutable: true }]);
  return `const ${carrier} = ${value};\n{\nlet ${hidden.name} = ${carrier};\n${inside}\n}`;
}

function hoistedVar(s) {
  const variable = s.variable('hoisted', 'number', { mutable: true });
  const text = `{\nvar ${variable.name} = ${s.number()};\n${contents(s.inner(variable))}\n}`;
  s.variables.push(variable);
  return text;
}

function assignedLater(s) {
  const variable = s.variable('late', 'number', { mutable: true }), { name } = variable;
  const text = `let ${name};\nif (${s.condition()}) ${name} = ${s.number()}; else ${name} = ${s.chance(0.5) ? s.constant() : s.number()};`;
  s.variables.push(variable);
  return text;
}

export const statements = [
  leaf('simple', 30, (s) => s.given('place', (place) => `${assignment(s, place)};`)),
  leaf('simple', 8, (s) => s.declare('a', 'number', s.chance(0.15) ? s.constant() : s.number(), { mutable: s.chance(0.7) })),
  leaf('simple', 2, (s) => s.declare('k', 'integer', s.make('integer'), { mutable: true })),
  leaf('simple', 2, (s) => {
    const cursor = s.find('integer', (each) => each.mutable);
    return cursor && `${cursor.name} = (${s.make('integer')} + 1) % 4;`;
  }),
  leaf('simple', 2, assignedLater, 'control'),
  ...family('logic', [
    leaf('simple', 2, (s) => s.declare('flag', 'boolean', s.condition())),
    leaf('simple', 2, (s) => s.declare('maybe', 'optional', s.make('optional'), { mutable: true })),
    leaf('simple', 3, (s) => s.find('optional') && `${s.find('optional').name} ${s.pick(['??=', '||=', '&&='])} ${s.number()};`),
    leaf('simple', 2, (s) => s.given('place', (place) => `${s.condition()} ${s.pick(['&&', '||'])} (${assignment(s, place)});`)),
    leaf('read', 3, (s) => s.find('optional') && `(${s.find('optional').name} ?? ${s.constant()})`),
  ]),
  ...family('names', [
    leaf('simple', 4, temptingName),
    leaf('compound', 3, shadowing),
    leaf('compound', 2, hoistedVar),
    leaf('compound', 1, (s) => block(s)),
  ]),
];
