import { bundleWorkload, withApp } from '../support/app.js';
import { bytes, duration, machine, table, times } from '../support/format.js';
import { isolated } from '../support/isolate.js';
import { measureEach } from '../support/rows.js';

const MEASURE = new URL('measure.js', import.meta.url);

/** The smaller scale of each workload: large enough that fixed costs do not hide the growth. */
const SCALES = { rosenbrock: 100, burgers: 5, gmm: 2, lstm: 4, 'bundle-adjustment': 4 };
export const NAMES = Object.keys(SCALES);

function cells({ name, small, large }) {
  const both = (key, format) => `${format(small[key])} → ${format(large[key])}`, growth = (key) => times(large[key] / small[key]);
  return [name, growth('function'), both('grad', duration), growth('grad'), both('memory', bytes), growth('memory')];
}

export async function run(names) {
  const rows = await withApp((root) => measureEach(names, async (name) => {
    const bundle = await bundleWorkload(root, name), at = (scale) => isolated(MEASURE, 'measure', bundle, scale);
    return { small: await at(SCALES[name]), large: await at(10 * SCALES[name]) };
  }));
  console.log(`\nTen times the input. Measured with ${machine()}.\n`);
  console.log(table(['workload', "function's growth", "grad's time", 'growth', "grad's memory", 'growth'], rows.map(cells)));
}
