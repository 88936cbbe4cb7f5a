import { readFileSync } from 'node:fs';
import { bundle, withApp, writeModule } from '../support/app.js';
import { duration, machine, table, times } from '../support/format.js';
import { isolated } from '../support/isolate.js';
import { measureEach } from '../support/rows.js';

const MEASURE = new URL('measure.js', import.meta.url);

/** The sizes of each program: how many readings are fitted, or the side of a grid. */
const SIZES = { fit: [500], bratu: [50, 100, 200], quadratic: [50, 100, 200], area: [50, 100, 200], 'dense-area': [10] };
export const NAMES = Object.keys(SIZES);

const cells = (name, { shape, entries, passes, first, time }) =>
  [name, shape.join(' × '), String(entries), String(passes ?? '-'), duration(time.function), duration(first), duration(time.derivative), times(time.derivative / time.function)];

export async function run(names) {
  const rows = await withApp(async (root) => {
    const programs = await bundle(root, writeModule(root, 'programs.js', readFileSync(new URL('programs.js', import.meta.url), 'utf8')));
    return measureEach(names, async (name) => {
      const runs = [];
      for (const size of SIZES[name]) runs.push(await isolated(MEASURE, 'measure', programs, name, size));
      return { runs };
    });
  });
  console.log(`\nJacobians and Hessians. Measured with ${machine()}.\n`);
  console.log(table(['program', 'matrix', 'entries', 'passes', 'function', 'first call', 'later calls', 'ratio'], rows.flatMap(({ name, runs }) => runs.map((found) => cells(name, found)))));
}
