import { family, leaf } from '../scope.js';
import { block, contents, returned } from './blocks.js';

export const returnStatement = (s) => s.result && `return ${returned(s, s.variables.slice(-5))};`;

function conditional(s) {
  const branches = s.times(1, 2, () => `if (${s.condition()}) ${block(s)}`);
  return [...branches, ...s.times(0, 1, () => block(s))].join(' else ');
}

function labelledBlock(s) {
  const label = s.name('done'), inside = s.with({ jumps: [...s.jumps, `break ${label};`] });
  return `${label}: {\n${contents(inside, [], 2)}\nif (${s.condition()}) break ${label};\n${contents(inside, [], 2)}\n}`;
}

function switchStatement(s) {
  const inside = s.with({ jumps: [...s.jumps, 'break;'] });
  const heads = s.times(2, 3, (i) => `case ${i}:`);
  if (s.chance(0.7)) heads.splice(s.between(0, heads.length), 0, 'default:');
  const byCondition = s.chance(0.2);
  const cases = heads.map((head) => {
    const test = byCondition && head !== 'default:' ? `case !!${s.condition()}:` : head;
    return s.chance(0.15) ? test : `${test} ${block(inside, [], 1)} ${s.chance(0.5) ? 'break;' : ''}`;
  });
  return `switch (${byCondition ? 'true' : `${s.make('integer')} % 4`}) {\n${cases.join('\n')}\n}`;
}

export const branches = family('control', [
  leaf('compound', 10, conditional),
  leaf('compound', 2, labelledBlock),
  leaf('compound', 3, switchStatement),
  leaf('simple', 12, (s) => s.jumps.length > 0 && `if (${s.condition()}) ${s.pick(s.jumps)}`),
  // Two conditions, so that most calls get past it.
  leaf('simple', 3, (s) => s.result && `if (${s.condition()}) if (${s.condition()}) ${returnStatement(s)}`),
]);
