import { withApp } from '../support/app.js';
import { bytes, duration, machine, table, times } from '../support/format.js';
import { isolated } from '../support/isolate.js';
import { measureEach } from '../support/rows.js';
import { calls, everyday, nested, straight, usingThree } from './programs.js';

const MEASURE = new URL('measure.js', import.meta.url);
const DEPTHS = [4, 8, 16, 32], BUILDS = 3;

/** Programs by title, in order of size. */
const SERIES = {
  module: { '200-line module': everyday() },
  statements: { '500 statements': straight(500), '5,000 statements': straight(5000) },
  nesting: Object.fromEntries(DEPTHS.map((depth) => [`nesting depth ${depth}`, nested(depth)])),
  calls: Object.fromEntries(DEPTHS.map((depth) => [`call depth ${depth}`, calls(depth)])),
};
export const NAMES = [...Object.keys(SERIES), 'follow'];

async function seriesCells(root, programs) {
  const rows = await measureEach(Object.keys(programs), (title) => isolated(MEASURE, 'measureTransform', root, programs[title]));
  return rows.map((row, i) => {
    const growth = (key) => (i > 0 ? times(row[key] / rows[i - 1][key]) : '');
    return [row.name, bytes(programs[row.name].length), duration(row.time), growth('time'), bytes(row.size), growth('size')];
  });
}

async function measureFollow(root) {
  const build = (options) => isolated(MEASURE, 'measureBuild', root, usingThree(), options);
  let without = Infinity, following = Infinity;
  for (let i = 0; i < BUILDS; i++) {
    without = Math.min(without, await build({}));
    following = Math.min(following, await build({ follow: ['three'] }));
  }
  return { without, following };
}

export const run = (names) => withApp(async (root) => {
  const cells = [];
  for (const name of names.filter((name) => name in SERIES)) cells.push(...(await seriesCells(root, SERIES[name])));
  const follow = await measureEach(names.filter((name) => name === 'follow'), () => measureFollow(root));

  console.log(`\nMeasured with ${machine()}.`);
  if (cells.length > 0) console.log(`\n${table(['program', 'source', 'time', 'growth', 'output', 'growth'], cells)}`);
  for (const { without, following } of follow) {
    const added = following > without ? duration(following - without) : 'nothing measurable';
    console.log(`\nfollow: ['three'] adds ${added} to a cold Vite build: ${duration(following)} against ${duration(without)}.`);
  }
});
