// The judge's way to the real compiler and runtime.
import { join } from 'node:path';
import * as runtime from 'autodiff-runtime';
import { importFile, transform, withProject, writeFiles } from '../support/project.js';
import { asFault } from './faults.js';

export { plain } from '../support/project.js';

/** A program is one module, and a warning that a tag has no effect is no fault. */
const QUIET = { resolve() {}, read() {}, warn() {}, transforms: () => true };

/** The requests follow the program, so that its lines keep their numbers in messages. */
function withRequests(source, requests) {
  const lines = Object.entries(requests).map(([name, options]) => `export const ${name}OfF = ${name}(f, ${JSON.stringify(options)});`);
  return [source.replaceAll('@differentiable', '$& order=2'), `import { ${Object.keys(requests).join(', ')} } from 'autodiff-runtime';`, ...lines, ''].join('\n');
}

export function compiled(source, requests, options) {
  const text = withRequests(source, requests);
  return withProject({ 'main.js': text }, async (root) => {
    const path = join(root, 'main.js');
    writeFiles(root, { 'main.js': transform(text, path, { ...options, host: QUIET }) });
    const module = await importFile(path).catch((error) => { throw asFault(error, 'load'); });
    // The plugin never sees this file, so these operators have only the companions that `f` carries.
    const link = (name, when) => (when === 'build time' ? module[`${name}OfF`] : runtime[name](module.f, requests[name]));
    return { ...module, link };
  });
}
