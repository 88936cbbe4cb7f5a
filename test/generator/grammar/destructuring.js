import { family, leaf, rule } from '../scope.js';

/** A pattern that takes a vector or record apart, with the variables that it binds. */
export function pattern(s, type, mutable) {
  const variables = [], fallback = s.with({ depth: 0 }).number();
  const bind = (kind = 'number') => {
    variables.push(s.variable('part', kind, { mutable }));
    return variables.at(-1).name;
  };
  const withRest = (write, read) => {
    const rest = s.name('rest');
    variables.push({ name: `${rest}${read}`, type: 'number', mutable: true });
    return write(`...${rest}`);
  };
  const text = type === 'vector'
    ? s.oneOf(
      () => `[${bind()}, ${bind()}]`,
      () => `[, ${bind()}, , ${bind()} = ${fallback}]`,
      () => withRest((rest) => `[${bind()}, ${rest}]`, '[1]'),
      () => `{ 0: ${bind()}, 2: ${bind()} }`,
    )
    : s.oneOf(
      () => `{ a: ${bind()}, v: ${bind('vector')} }`,
      () => `{ b: ${bind()}, c: ${bind()} = ${fallback} }`,
      () => `{ v: [${bind()}, , ${bind()}] }`,
      () => withRest((rest) => `{ a: ${bind()}, ${rest} }`, '.b'),
    );
  return { text, variables };
}

function declaration(s) {
  const type = s.has('objects') && s.chance(0.5) ? 'record' : 'vector', mutable = s.chance(0.5);
  const value = s.make(type), { text, variables } = pattern(s, type, mutable);
  s.variables.push(...variables);
  return `${mutable ? 'let' : 'const'} ${text} = ${value};`;
}

const assignment = (s) => s.given('place', (first) => {
  const second = s.make('place');
  return s.oneOf(
    () => `[${first}, ${second}] = [${s.number()}, ${s.number()}];`,
    () => `[${first}, , ${second}] = ${s.make('vector')};`,
    s.has('objects') && (() => `({ a: ${first}, c: ${second} = ${s.number()} } = ${s.make('record')});`),
  );
});

export const destructuring = family('destructuring', [
  leaf('simple', 5, declaration),
  leaf('simple', 4, assignment),
  rule('freshList', 6, (s) => s.oneOf(
    () => `[...${s.make('vector')}]`,
    () => `[${s.number()}, ...${s.make('vector')}.slice(0, 2), ${s.number()}]`,
  )),
  rule('freshRecord', 4, (s) => s.oneOf(
    () => `({ ...${s.make('record')}, a: ${s.number()} })`,
    () => `({ c: ${s.number()}, ...${s.make('record')} })`,
  ), 'objects'),
  rule('number', 2, (s) => `Math.${s.pick(['max', 'min', 'hypot'])}(...${s.make('vector')})`),
]);
