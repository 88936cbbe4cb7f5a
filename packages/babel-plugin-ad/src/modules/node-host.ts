import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import enhancedResolve from 'enhanced-resolve';
import { isPackageFile } from '../filter.ts';
import type { Host } from '../host.ts';

/** The host for Babel without a bundler: modules come from disk, found as a bundler would by default. */
export function nodeHost(root: string): Host {
  const resolveSync = enhancedResolve.create.sync({
    // The default file system caches for seconds, and would miss a file that a watcher has just seen.
    fileSystem: fs as unknown as enhancedResolve.ResolveOptions['fileSystem'],
    conditionNames: ['import', 'module', 'node'],
    mainFields: ['module', 'main'],
    extensions: ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.cjs', '.cts', '.json'],
    extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.jsx': ['.jsx', '.tsx'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
  });

  return {
    resolve(specifier, importer) {
      try {
        // The resolver escapes a `#` in a path with a NUL, to tell it from a fragment.
        return (resolveSync(dirname(resolve(root, importer)), specifier) || undefined)?.replaceAll('\0#', '#');
      } catch {
        return undefined;
      }
    },
    read(file) {
      try {
        return fs.readFileSync(file, 'utf8');
      } catch {
        return undefined;
      }
    },
    warn: (message) => console.warn(message),
    transforms: (file) => !isPackageFile(file),
  };
}
