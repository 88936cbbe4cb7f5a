import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import ad from 'vite-plugin-ad';

/** The text of source.js, built as its author would publish it. */
export async function buildLibrary({ minify = false } = {}) {
  const [{ output }] = await build({
    root: fileURLToPath(new URL('.', import.meta.url)),
    configFile: false,
    logLevel: 'warn',
    plugins: [ad()],
    build: { lib: { entry: 'source.js', formats: ['es'] }, minify, write: false, rollupOptions: { external: [/^autodiff-runtime/] } },
  });
  return output[0].code;
}
