import { family, leaf } from '../scope.js';
import { block, contents } from './blocks.js';
import { returnStatement } from './branches.js';

export const throwStatement = (s) => `throw ${s.make('thrown')};`;

function handler(s) {
  if (s.chance(0.4)) return `catch ${block(s, [], 2)}`;
  const error = s.name('error'), caught = s.variable('caught', 'number');
  const value = s.has('payloads') ? `typeof ${error} === 'number' ? ${error} : ${error}.value ?? 0.5` : `${error} instanceof RangeError ? 0.5 : 0.25`;
  const rethrow = s.guarded && s.chance(0.3) ? `throw ${error};` : '';
  return `catch (${error}) {\nconst ${caught.name} = ${value};\n${contents(s, [caught], 2)}\n${rethrow}\n}`;
}

/** A way out of the enclosing statement, taken only some of the time. */
function exit(s) {
  const leave = s.oneOf(
    s.guarded && (() => throwStatement(s)),
    s.guarded && (() => throwStatement(s)),
    s.jumps.length > 0 && (() => s.pick(s.jumps)),
    () => s.chance(0.5) && returnStatement(s),
  );
  return leave ? `if (${s.condition()}) ${leave}` : '';
}

function tryStatement(s) {
  const catches = s.chance(0.75), inside = s.with({ guarded: s.guarded || catches });
  const attempt = `try {\n${contents(inside, [], 2)}\n${exit(inside)}\n${contents(inside, [], 1)}\n}`;
  const cleanup = !catches || s.chance(0.4) ? `finally {\n${contents(s, [], 2)}\n${s.chance(0.2) ? exit(s) : ''}\n}` : '';
  return `${attempt} ${catches ? handler(s) : ''} ${cleanup}`;
}

export const exceptions = family('exceptions', [
  leaf('compound', 9, tryStatement),
  leaf('simple', 6, (s) => s.guarded && `if (${s.condition()}) ${throwStatement(s)}`),
  leaf('thrown', 2, (s) => s.pick(["new RangeError('out of range')", "new Error('failed')", "'stop'"])),
  leaf('thrown', 3, (s) => (s.chance(0.5) ? s.number() : `{ value: ${s.number()} }`), 'payloads'),
]);
