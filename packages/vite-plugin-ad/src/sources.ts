import { readFileSync, statSync } from 'node:fs';

const IMPORT = /\b(?:from|import)\s*(['"])([^'"\n]+)\1/g;

/** The specifiers that `code` seems to import. One too many or too few costs only time. */
export const likelyImports = (code: string): string[] => [...new Set(Array.from(code.matchAll(IMPORT), (match) => match[2]))];

/**
 * Module sources from disk. The bundler's own `load` will not do: it deadlocks on import cycles,
 * and gives no code in Vite's dev server.
 */
export class Sources {
  readonly #cache = new Map<string, { stamp: string; code: string }>();

  read(file: string): string | undefined {
    try {
      // Checked on each read, since a compile may start before the watcher has reported an edit.
      const { mtimeMs, size } = statSync(file);
      const stamp = `${mtimeMs} ${size}`;
      let entry = this.#cache.get(file);
      if (entry?.stamp !== stamp) this.#cache.set(file, (entry = { stamp, code: readFileSync(file, 'utf8') }));
      return entry.code;
    } catch {
      return undefined;
    }
  }
}
