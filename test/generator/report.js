// Failing programs as text, in a form that `run.js --replay` reads back.
import { KINDS, signature } from './faults.js';

export const printProgram = ({ source, wrt }) => `${source}\nexport const wrt = ${JSON.stringify(wrt)};`;

export function readProgram(text) {
  const match = /^export const wrt = (.*);/m.exec(text);
  if (!match) throw new Error('The program needs a last line such as "export const wrt = 0;".');
  return { source: text.slice(0, match.index).trimEnd(), wrt: JSON.parse(match[1]) };
}

/** The first fault in full, then every place with a fault, since the pattern points to the guilty pass. */
export function printFailure(program, faults) {
  const [first] = faults, places = new Map();
  for (const fault of faults) {
    const heading = `${signature(fault)}, ${fault.setting}`;
    places.set(heading, (places.get(heading) ?? new Set()).add(fault.where));
  }
  const seen = [...places].map(([heading, wheres]) => `  ${heading}: ${[...wheres].join(', ')}`);
  return [`${first.kind}: ${KINDS[first.kind]}`, `${first.where}, ${first.setting}: ${first.detail}`, 'Seen in', ...seen, '', printProgram(program)].join('\n');
}
