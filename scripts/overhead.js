// What the plugin adds to `vite build` of a 1,000-module app with no tags. Run `npm run build` first.
// It uses the working directory's Vite. Each build is a new process, so that loading the plugin counts.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const MODULES = 1000, ROUNDS = Number(process.argv[2] ?? 9);
const root = mkdtempSync(join(tmpdir(), 'overhead-'));

for (let i = 0; i < MODULES; i++) {
  const children = [2 * i + 1, 2 * i + 2].filter((child) => child < MODULES);
  writeFileSync(join(root, `m${i}.js`), `${children.map((child) => `import { f${child} } from './m${child}.js';`).join('\n')}
/**
 * Adds up the items that weigh more than ${i}.
 * @param {{ weight: number }[]} items
 * @returns {number}
 */
export function f${i}(items) {
  let sum = ${children.map((child) => `f${child}(items)`).join(' + ') || 0};
  for (const { weight } of items) if (weight > ${i}) sum += weight;
  return sum;
}
`);
}
writeFileSync(join(root, 'index.html'), `<script type="module">import { f0 } from './m0.js'; console.log(f0(window.items));</script>`);

/** Milliseconds, by the clock and of processor time. */
function build(hasPlugin) {
  const program = `
    import { build } from '${pathToFileURL(createRequire(resolve('app.js')).resolve('vite'))}';
    ${hasPlugin ? `import ad from '${new URL('../packages/vite-plugin-ad/dist/index.js', import.meta.url)}';` : ''}
    await build({ logLevel: 'error', plugins: [${hasPlugin ? 'ad()' : ''}] });
    const { user, system } = process.cpuUsage();
    console.log(JSON.stringify({ clock: performance.now(), processor: (user + system) / 1000 }));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: root, encoding: 'utf8' }));
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

try {
  // The order alternates, so that a drift in the machine's speed favours neither.
  const rounds = Array.from({ length: ROUNDS }, (_, i) => (i % 2 ? [build(true), build(false)].reverse() : [build(false), build(true)]));
  for (const kind of ['clock', 'processor']) {
    const added = rounds.map(([plain, plugged]) => 100 * (plugged[kind] / plain[kind] - 1));
    const plain = median(rounds.map(([run]) => run[kind])), range = [Math.min(...added), Math.max(...added)].map((value) => value.toFixed(1));
    console.log(`${kind}: ${plain.toFixed(0)} ms without the plugin, which adds ${median(added).toFixed(1)}% (median of ${ROUNDS} pairs, ${range.join(' to ')})`);
  }
} finally {
  rmSync(root, { recursive: true });
}
