import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, withApp, writeModule } from '../support/app.js';
import { bytes, duration, machine, table, times } from '../support/format.js';
import { isolated } from '../support/isolate.js';
import { measureEach } from '../support/rows.js';
import { publish } from './publish.js';

const MEASURE = new URL('measure.js', import.meta.url), SOURCES = new URL('workloads/', import.meta.url), FOLDER = 'memory/workloads';

/** The tag of each workload, and the number of times that its gradient is timed. */
const WORKLOADS = {
  stencil: { tag: '@checkpoint snapshots=40', rounds: 3 },
  sde: { tag: '@independent', rounds: 5 },
  'sde-squared': { tag: '@independent', rounds: 2 },
};
const SNAPSHOTS = [5, 10, 20, 40, 160, 640];

export const NAMES = [...Object.keys(WORKLOADS), 'snapshots'];

const bundleOf = (root, name) => bundle(root, writeModule(root, `${name}.js`, `
import { valueAndGrad } from 'autodiff-runtime';
import { f } from './${FOLDER}/${name}.js';
export * from './${FOLDER}/${name}.js';
export const valueAndGradient = valueAndGrad(f);
`));

/** The stencil with each count of snapshots. All must give the same gradient. */
async function varySnapshots(root) {
  const source = readFileSync(new URL('stencil.js', SOURCES), 'utf8'), points = [];
  for (const snapshots of SNAPSHOTS) {
    const name = `stencil-${snapshots}`;
    writeModule(root, `${FOLDER}/${name}.js`, source.replace(/snapshots=\d+/, `snapshots=${snapshots}`));
    points.push({ snapshots, ...(await isolated(MEASURE, 'measure', await bundleOf(root, name), 1, points[0]?.gradient)) });
  }
  return { points };
}

function report(rows, points) {
  const header = ['function', 'gradient ÷ function', 'extra peak RSS'], cells = ({ time, ratio, memory }) => [duration(time), times(ratio), bytes(memory)];
  return [
    `Measured with ${machine()}.`,
    rows.length > 0 && table(['workload', 'tag', ...header], rows.map((row) => [row.name, `\`${WORKLOADS[row.name].tag}\``, ...cells(row)])),
    points && table(["the stencil's snapshots", ...header], points.map((point) => [String(point.snapshots), ...cells(point)])),
  ].filter(Boolean).join('\n\n');
}

export async function run(names, { write }) {
  const rows = await withApp((root) => {
    cpSync(SOURCES, join(root, FOLDER), { recursive: true });
    return measureEach(names, async (name) => (name === 'snapshots' ? varySnapshots(root) : isolated(MEASURE, 'measure', await bundleOf(root, name), WORKLOADS[name].rounds)));
  });
  const points = rows.find((row) => row.points)?.points, text = report(rows.filter((row) => !row.points), points);
  if (rows.length > 0) console.log(`\n${text}`);
  if (!write) return;
  if (rows.length < names.length) throw new Error('A workload failed, so the docs are unchanged.');
  publish(text, points);
}
