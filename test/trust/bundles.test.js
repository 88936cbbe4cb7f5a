import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { expect, test } from 'vitest';

/** The files of trust/ that add code to a bundle of `names`. */
async function filesFor(entryFile, names) {
  const source = fileURLToPath(new URL(`../../packages/runtime/src/${entryFile}`, import.meta.url));
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'entry' ? '\0entry' : undefined),
    load: (id) => (id === '\0entry' ? `import { ${names} } from ${JSON.stringify(source)}; console.log(${names});` : undefined),
  };
  const { output } = await build({ configFile: false, logLevel: 'silent', plugins: [entry], build: { write: false, rollupOptions: { input: 'entry', treeshake: { moduleSideEffects: true } } } });
  return Object.entries(output[0].modules).flatMap(([id, { renderedLength }]) => (renderedLength ? id.match(/(?<=\/src\/trust\/).*/) ?? [] : []));
}

test('other operators bring none of this code', async () => {
  expect(await filesFor('index.ts', 'grad, hessian')).toEqual([]);
  expect(await filesFor('internal.ts', 'linkGrad')).toEqual([]);
});

test('roundingError brings none of checkGrad', async () => {
  expect((await filesFor('index.ts', 'roundingError')).sort()).toEqual(['exact.ts', 'index.ts', 'rounding.ts', 'roundoff.ts']);
});
