// Each function here runs in a process of its own, and checks the gradient of what it compiled.
import { assertMatchesDifferences } from '../support/agreement.js';
import { bundle, importFile, importPackage, writeModule } from '../support/app.js';
import { lowerQuartile } from '../support/timing.js';
import { everyday } from './programs.js';

const WARM_UPS = 10, MOST_RUNS = 12, BUDGET_MS = 3000;

async function check(path) {
  const { f, gradient } = await importFile(path), x = [0.3, -0.7, 0.5, 1.1];
  assertMatchesDifferences('grad', gradient(x), f, [x]);
}

/** Times `action` as often as the budget allows, and at least once. */
async function timeRuns(action) {
  const samples = [], end = performance.now() + BUDGET_MS;
  let result;
  do {
    const start = performance.now();
    result = await action();
    samples.push(performance.now() - start);
  } while (samples.length < MOST_RUNS && performance.now() < end);
  return { result, time: lowerQuartile(samples) };
}

/** Time and output size for Babel to parse, transform and print `source` with a warm plugin. */
export async function measureTransform(root, source) {
  const [{ transformSync }, { default: ad }] = await Promise.all([importPackage(root, '@babel/core'), importPackage(root, 'babel-plugin-ad')]);
  let version = 0;
  const transform = (text) => {
    // A new text each time, as after an edit, so that no cache can answer.
    const edited = `${text}// ${version++}\n`, filename = writeModule(root, 'program.js', edited);
    return transformSync(edited, { filename, cwd: root, babelrc: false, configFile: false, compact: false, sourceMaps: true, plugins: [ad] }).code;
  };
  for (let i = 0; i < WARM_UPS; i++) transform(everyday());
  const { result: code, time } = await timeRuns(() => transform(source));
  await check(writeModule(root, 'compiled.js', code));
  return { time, size: Buffer.byteLength(code) };
}

/** The time of a first Vite build of `source`, with the plugin's `options`. */
export async function measureBuild(root, source, options) {
  const entry = writeModule(root, 'app.js', source), start = performance.now();
  const path = await bundle(root, entry, options), time = performance.now() - start;
  await check(path);
  return time;
}
