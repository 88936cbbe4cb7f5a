// Functions at the top of the module, written when first called. One is listed only once it is complete, so the
// only cycles are those of `recursive`.
import { leaf, rule } from '../scope.js';
import { body, names, returned, sequence } from './blocks.js';
import { pattern } from './destructuring.js';
import { throwStatement } from './exceptions.js';
import { returnSum } from './sums.js';

const MAX_HELPERS = 4;
const FEATURE_OF = { vector: 'arrays', record: 'objects', matrix: 'nested', function: 'closures' };
const available = (s, types) => types.filter((type) => !FEATURE_OF[type] || s.has(FEATURE_OF[type]));

/** A parameter: its `text` in the list, the `type` it takes and the `variables` it binds. */
function parameter(s, type) {
  if (s.has('destructuring') && (type === 'vector' || type === 'record') && s.chance(0.3)) return { type, ...pattern(s.topLevel([]), type, true) };
  const variable = s.variable('p', type, { mutable: type !== 'function' && type !== 'integer' });
  return { type, text: variable.name, variables: [variable] };
}

function lastParameter(s, earlier) {
  const variable = s.variable('p', 'number', { mutable: true });
  if (s.chance(0.4)) return { type: 'rest', text: `...${variable.name}`, variables: [{ ...variable, type: 'list' }] };
  return { type: 'default', text: `${variable.name} = ${s.topLevel(earlier).with({ depth: 1 }).number()}`, variables: [variable] };
}

function define(s, result) {
  const name = s.name('helper'), throws = s.guarded && s.chance(0.7), large = s.chance(0.3);
  const types = available(s, ['number', 'number', 'vector', 'vector', 'vector', 'record', 'matrix', 'function', 'integer']);
  const parameters = s.times(1, 3, () => parameter(s, s.pick(types)));
  if (s.has('destructuring') && s.chance(0.4)) parameters.push(lastParameter(s, parameters.flatMap((each) => each.variables)));
  const variables = parameters.flatMap((each) => each.variables), list = parameters.map((each) => each.text).join(', ');
  const inside = s.topLevel(variables, result).with({ guarded: throws });
  if (large) s.program.fuel += 5;
  const work = large ? sequence(inside, 5, 7) : sequence(inside, 0, 2);
  const check = throws ? `if (${inside.condition()}) ${throwStatement(inside)}` : '';
  const end = result === 'number' && s.has('sums') && s.chance(0.25)
    ? returnSum(inside)
    : `return ${returned(inside, inside.variables.slice(s.program.globals.length))};`;
  const block = `{\n${work}\n${check}\n${end}\n}`;
  s.program.declarations.push(s.chance(0.6) ? `function ${name}(${list}) ${block}` : `const ${name} = (${list}) => ${block};`);
  return { name, result, throws, types: parameters.map((each) => each.type) };
}

/** One function that calls itself, or two that call each other, until the last argument runs out. */
function recursive(s) {
  const ring = s.times(1, 2, () => s.name('recur')), types = available(s, ['number', 'vector']);
  for (const [i, name] of ring.entries()) {
    const parameters = types.map((type) => s.variable('p', type, { mutable: true })), n = s.variable('n', 'integer');
    const inside = s.topLevel([...parameters, n]).with({ nesting: 1 });
    const call = () => `${ring[(i + 1) % ring.length]}(${types.map((type) => inside.with({ depth: 1 }).make(type))}, ${n.name} - ${s.between(1, 2)})`;
    const base = `if (${n.name} <= 0) return ${returned(inside, parameters)};\n${sequence(inside, 0, 1)}`;
    const step = s.oneOf(
      () => `return ${call()};`,
      () => `return Math.sin(${call()}) * ${inside.number()} + 0.5 * ${call()};`,
      () => `${inside.declare('below', 'number', call())}\n${body(inside, [...parameters, n, inside.variables.at(-1)], 1, 2)}`,
    );
    s.program.declarations.push(`function ${name}(${names([...parameters, n])}) {\n${base}\n${step}\n}`);
  }
  return { name: ring[0], result: 'recursion', types: [...types, 'index'] };
}

function argumentsFor(s, types) {
  const repeated = s.has('aliasing') && s.chance(0.4) && s.make('vectorRef');
  return types.flatMap((type) => {
    if (type === 'default') return s.oneOf(() => [], () => 'undefined', () => s.number());
    if (type === 'rest') return s.oneOf(() => `...${s.make('vector')}`, () => s.times(3, 3, () => s.number()));
    return (type === 'vector' && repeated) || s.make(type);
  });
}

const call = (result, write = (s) => define(s, result)) => (s) => {
  const { program } = s;
  let helper = s.pick(program.helpers.filter((each) => each.result === result && (s.guarded || !each.throws)));
  if (program.helpersBegun < MAX_HELPERS && (!helper || s.chance(0.25))) {
    program.helpersBegun++;
    helper = write(s);
    program.helpers.push(helper);
  }
  return helper && `${helper.name}(${argumentsFor(s, helper.types)})`;
};

const linkedTypes = (s) => available(s, ['number', 'vector']);

/** Declares a tagged function, and gives an expression for it to be passed as an argument. */
export function taggedFunction(s) {
  const name = s.name('model'), parameters = linkedTypes(s).map((type) => s.variable('p', type, { mutable: true }));
  const captured = s.chance(0.3) ? [s.variable('captured', 'number')] : [];
  const list = names(parameters), block = body(s.topLevel([...captured, ...parameters]), [...captured, ...parameters], 0, 3);
  const forms = captured.length
    ? [`function ${name}(${names(captured)}) {\n/* @differentiable */\nconst made = (${list}) => ${block};\nreturn made;\n}`]
    : [`/* @differentiable */\nfunction ${name}(${list}) ${block}`, `/* @differentiable */\nconst ${name} = (${list}) => ${block};`];
  s.program.declarations.push(s.pick(forms));
  return captured.length ? `${name}(${s.constant()})` : name;
}

const linkedCall = (s) => s.find('linked') && `${s.find('linked').name}(${argumentsFor(s, linkedTypes(s))})`;

export const helpers = [
  rule('number', 10, call('number'), 'helpers'),
  rule('vector', 2, call('vector'), 'helpers', 'arrays'),
  rule('record', 2, call('record'), 'helpers', 'objects'),
  rule('function', 3, (s) => call('function')(s.with({ guarded: false })), 'helpers', 'closures'),
  leaf('simple', 5, (s) => call('number')(s.with({ depth: 1 }))?.concat(';'), 'helpers'),
  rule('number', 4, call('recursion', recursive), 'recursion'),
  rule('number', 10, linkedCall, 'linked'),
  leaf('simple', 4, (s) => s.find('linked') && s.declare('a', 'number', linkedCall(s.with({ depth: 1 }))), 'linked'),
];
