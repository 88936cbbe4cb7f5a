import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { expect, test } from 'vitest';

async function bundle(file, names) {
  const source = fileURLToPath(new URL(`../../packages/runtime/src/linear/${file}`, import.meta.url));
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'entry' ? '\0entry' : undefined),
    load: (id) => (id === '\0entry' ? `import { ${names} } from ${JSON.stringify(source)}; console.log(${names});` : undefined),
  };
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [entry],
    build: { write: false, rollupOptions: { input: 'entry' } },
  });
  return output[0].code;
}

test.each([
  ['index.ts', 'matmul', true],
  ['index.ts', 'dot, matvec, solve', false],
  ['plans.ts', 'planProduct', true],
  ['plans.ts', 'planSolve', false],
])('%s: whether a bundle of %s holds the kernel is %s', async (file, names, held) => {
  expect(/WebAssembly|sweep/.test(await bundle(file, names))).toBe(held);
});
