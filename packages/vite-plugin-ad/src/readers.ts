import type { DevEnvironment, EnvironmentModuleNode } from 'vite';
import { withSlashes } from './ids.ts';

/**
 * Which modules' derivatives were made from which files, in the dev server. After an edit Vite only
 * refreshes the import addresses in an importer, which would leave a stale gradient beside a new function.
 */
export class Readers {
  readonly #reads = new Map<DevEnvironment, Map<string, Set<string>>>();

  record(environment: DevEnvironment, id: string, files: Iterable<string>): void {
    const modules = this.#reads.get(environment) ?? new Map<string, Set<string>>();
    this.#reads.set(environment, modules.set(id, new Set(Array.from(files, withSlashes))));
  }

  of(file: string, environment: DevEnvironment): EnvironmentModuleNode[] {
    return [...(this.#reads.get(environment) ?? [])]
      .flatMap(([id, files]) => (files.has(withSlashes(file)) && environment.moduleGraph.getModuleById(id)) || []);
  }

  /** Covers every environment, since Vite reports a change to just one. */
  invalidate(file: string): void {
    for (const environment of this.#reads.keys()) {
      for (const module of this.of(file, environment)) environment.moduleGraph.invalidateModule(module);
    }
  }
}
