import { family, leaf, rule } from '../scope.js';
import { arrow, body, contents } from './blocks.js';
import { loop } from './loops.js';

// A closure may be called after the `try` that it was made in has ended.
const closure = (s) => arrow(s.with({ guarded: false }), [s.variable('z', 'number', { mutable: true })]);

function declaration(s) {
  const z = s.variable('z', 'number', { mutable: true }), g = s.variable('g', 'function');
  const unbound = s.with({ guarded: false, variables: s.variables.filter(({ name }) => !/^(this|super)\b/.test(name)) });
  const text = `function ${g.name}(${z.name}) ${body(unbound.enter([z]), [z], 1, 2)}`;
  s.variables.push(g);
  return text;
}

/** The closures are called only after the loop, so none can reach itself. */
function onePerIteration(s) {
  const list = s.variable('steps', 'functions');
  const text = loop(s, (inside, variables) => {
    // An element named by its index may be gone by the time of the call.
    const lasting = variables.filter(({ name }) => !name.includes('['));
    const captured = inside.inner(...lasting).with({ depth: 1, guarded: false }), z = s.variable('z', 'number');
    const own = lasting.findLast(({ type }) => type === 'number' || type === 'integer')?.name ?? 1;
    const push = `${list.name}.push((${z.name}) => Math.sin(${z.name} * ${own} + ${captured.enter([z]).number()}));`;
    return `${push}\n${s.chance(0.5) ? contents(inside, variables, 1) : ''}`;
  });
  s.variables.push(list);
  return `const ${list.name} = [];\n${text}`;
}

/** A closure that keeps a variable alive after the call that declared it. */
function stateful(s) {
  const kept = s.variable('kept', 'number', { mutable: true }), z = s.name('z');
  const update = `${kept.name} = Math.sin(${kept.name} * ${z}) + ${s.with({ guarded: false }).enter([kept]).small()}`;
  return `((${kept.name}) => (${z}) => (${update}))(${s.number()})`;
}

const argument = (s) => s.find('number')?.name ?? s.constant();

export const closures = family('closures', [
  leaf('function', 8, (s) => s.find('function')?.name),
  leaf('function', 1, (s) => s.pick(['Math.sin', 'Math.cos', 'Math.atan'])),
  rule('function', 5, closure),
  rule('function', 2, stateful),
  rule('function', 1, (s) => `(${s.condition()} ? ${s.make('function')} : ${s.make('function')})`),
  leaf('simple', 6, (s) => s.declare('g', 'function', s.chance(0.6) ? closure(s) : s.make('function'))),
  leaf('simple', 2, (s) => s.declare('steps', 'functions', `[${s.times(2, 3, () => s.with({ depth: 1 }).make('function'))}]`)),
  leaf('compound', 3, declaration),
  leaf('compound', 3, onePerIteration),
  rule('number', 12, (s) => s.find('function') && `${s.find('function').name}(${s.number()})`),
  rule('number', 2, (s) => `${s.make('function')}(${s.number()})`),
  leaf('read', 2, (s) => s.find('function') && `${s.find('function').name}(${argument(s)})`),
  leaf('read', 4, (s) => {
    const list = s.find('functions')?.name;
    return list && s.oneOf(
      () => `(${list}[${s.make('index')}]?.(${argument(s)}) ?? 0.5)`,
      () => `${list}.reduce((value, step) => step(value), ${argument(s)})`,
    );
  }),
]);
