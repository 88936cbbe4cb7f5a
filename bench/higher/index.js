import { NAMES } from '../speed/index.js';
import { bundleWorkload, withApp } from '../support/app.js';
import { duration, machine, table, times } from '../support/format.js';
import { isolated } from '../support/isolate.js';
import { measureEach } from '../support/rows.js';

const MEASURE = new URL('measure.js', import.meta.url);

export { NAMES };

export async function run(names) {
  const operators = { gradient: 'grad', tangent: 'jvp', product: 'hvp' };
  const rows = await withApp((root) => measureEach(names, async (name) => isolated(MEASURE, 'measure', await bundleWorkload(root, name, operators))));
  const mean = (key) => times(Math.exp(rows.reduce((sum, row) => sum + Math.log(row[key] / row.function), 0) / rows.length));
  const cells = rows.map((row) => [row.name, duration(row.function), times(row.jvp / row.function), times(row.hvp / row.function)]);
  console.log(`\nMeasured with ${machine()}.\n\n${table(['workload', 'function', 'jvp', 'hvp'], [...cells, ['geometric mean', '', mean('jvp'), mean('hvp')]])}`);
}
