// Two classes, Body and its subclass Charged, whose instances are records. A method calls only those written before it.
import { family, leaf, rule } from '../scope.js';
import { objectRules } from './arrays.js';
import { body, sequence } from './blocks.js';
import { vectorField } from './objects.js';

const number = (name) => ({ name, type: 'number', mutable: true });
const callable = (name) => ({ name, type: 'method' });
const FIELDS = [number('this.a'), number('this.b'), number('this.weight'), { name: 'this.v', type: 'vector' }];

function method(s, head, members) {
  const visible = [...members, number('t')];
  return `${head}(t) ${body(s.topLevel(visible).with({ nesting: 1 }), visible, 0, 2)}`;
}

const baseClass = (s) => `class Body {
  static gain = ${s.constant()};
  weight = ${s.constant()};
  constructor(a, b, v) { this.a = a; this.b = b; this.v = v; }
  static of(t, v) { return new this(t * Body.gain, Math.cos(t), v); }
  get size() { return this.a * ${s.topLevel(FIELDS).with({ depth: 1 }).small()}; }
  set size(t) { this.b = t * ${s.topLevel(FIELDS).with({ depth: 1 }).small()}; }
  scale(t) { this.a *= t; this.v[${s.between(0, 2)}] *= t; return this; }
  ${method(s, 'energy', FIELDS)}
  ${method(s, 'step', [...FIELDS, number('this.size'), callable('this.energy')])}
}`;

function subclass(s) {
  const fields = [...FIELDS, number('this.#charge')];
  return `class Charged extends Body {
    #charge = ${s.constant()};
    constructor(a, b, v) {
      super(b, ${s.topLevel([number('a'), number('b')]).with({ depth: 1 }).number()}, v);
      this.#charge *= a;
      ${sequence(s.topLevel(fields).with({ nesting: 0, result: undefined }), 0, 1)}
    }
    ${method(s, '#field', fields)}
    ${method(s, 'energy', [...fields, callable('super.energy'), callable('this.#field')])}
  }`;
}

export function declareClasses(s) {
  const { program } = s, { fuel } = program;
  program.fuel = 3;
  const declarations = [baseClass(s), ...s.times(0, 1, () => subclass(s))];
  program.declarations.push(...declarations);
  program.classes = ['Body', 'Charged'].slice(0, declarations.length);
  program.fuel = fuel;
}

function construction(s) {
  const name = s.pick(s.program.classes), flat = s.with({ depth: Math.min(s.depth, 1) });
  return name && s.oneOf(
    () => `new ${name}(${flat.number()}, ${flat.number()}, ${vectorField(flat)})`,
    () => `${name}.of(${flat.number()}, ${vectorField(flat)})`,
  );
}

/** Instances exist only once the classes are complete, which keeps methods from making them without end. */
const onceDeclared = (rules) => rules.map((each) => ({ ...each, write: (s) => s.program.classes.length > 0 && each.write(s) }));

const size = (s) => s.given('instanceRef', (instance) => `${instance}.size`);

export const classes = family('classes', [
  leaf('read', 4, (s) => s.find('method') && `${s.find('method').name}(${s.find('number')?.name ?? s.constant()})`),
  ...onceDeclared([
    ...objectRules('instance', 'body', 8),
    leaf('freshInstance', 1, construction),
    leaf('freshRecord', 3, construction),
    leaf('read', 4, size),
    leaf('place', 3, size),
    leaf('read', 4, (s) => s.given('instanceRef', (instance) => `${instance}.energy(${s.constant()})`)),
    rule('instance', 2, (s) => `${s.make('instance')}.scale(${s.small()})`),
    rule('number', 8, (s) => `${s.make('instance')}.${s.pick(['energy', 'step'])}(${s.number()})`),
    leaf('condition', 1, (s) => s.given('recordRef', (record) => `(${record} instanceof ${s.pick(s.program.classes)})`)),
    leaf('simple', 6, (s) => s.given('instanceRef', (instance) => `${instance}.${s.pick(['step', 'scale'])}(${s.small()});`)),
  ]),
]);
