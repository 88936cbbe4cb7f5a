// The bridge from a bundler that resolves asynchronously to a compiler that cannot wait.
import { isPackageFile } from 'babel-plugin-ad/filter';
import { ResolutionPending } from 'babel-plugin-ad/host';
import { likelyImports, type Sources } from './sources.ts';

export type Resolve = (specifier: string, importer: string) => Promise<string | undefined>;

const keyOf = (specifier: string, importer: string): string => `${importer}\0${specifier}`;

/** The bundler's answers so far, in one environment. */
export class Resolutions {
  readonly #answers = new Map<string, string | undefined>();
  readonly #sources: Sources;

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  /** The host's `resolve`. Call it only under `settle`. */
  get(specifier: string, importer: string): string | undefined {
    const key = keyOf(specifier, importer);
    if (!this.#answers.has(key)) throw new ResolutionPending(specifier, importer);
    return this.#answers.get(key);
  }

  /** Runs `attempt`, which compiles `code`, again and again until it has every answer that it asks for. */
  async settle<T>(code: string, file: string, resolve: Resolve, attempt: () => T): Promise<T> {
    await this.#ask(likelyImports(code), file, resolve);
    for (let depth = 1; ; depth++) {
      try {
        return attempt();
      } catch (error) {
        if (!(error instanceof ResolutionPending)) throw error;
        await this.#ask([error.specifier], error.importer, resolve);
        // Each miss widens the search, so that a barrel of many modules does not cost a compile for each.
        await this.#lookAhead(depth === 1 ? [error.importer] : [error.importer, file], depth, resolve);
      }
    }
  }

  /** Resolves the imports of `files`, and of the modules up to `depth` imports away, without entering a package from outside. */
  async #lookAhead(files: string[], depth: number, resolve: Resolve): Promise<void> {
    const seen = new Set(files);
    for (let level = 0; level <= depth && files.length > 0; level++) {
      const imported = await Promise.all(files.map(async (file) => {
        const targets = await this.#ask(likelyImports(this.#sources.read(file) ?? ''), file, resolve);
        return targets.filter((target) => isPackageFile(target) === isPackageFile(file));
      }));
      files = [...new Set(imported.flat())].filter((file) => !seen.has(file));
      for (const file of files) seen.add(file);
    }
  }

  async #ask(specifiers: string[], importer: string, resolve: Resolve): Promise<string[]> {
    const files = await Promise.all(specifiers.map(async (specifier) => {
      const key = keyOf(specifier, importer);
      // A guessed specifier may be no import at all, and the bundler reports a real one that fails.
      if (!this.#answers.has(key)) this.#answers.set(key, await resolve(specifier, importer).catch(() => undefined));
      return this.#answers.get(key);
    }));
    return files.filter((file) => file !== undefined);
  }
}
