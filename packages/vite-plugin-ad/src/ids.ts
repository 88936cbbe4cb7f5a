// What a bundler's module id, a path with an optional query, stands for.
import { isAbsolute } from 'node:path';

/** A first test that the bundler can make without calling the plugin. */
export const SOURCE_ID = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)(?:$|\?)/;
export const VUE_BLOCK_ID = /\.vue\?vue&type=(?:script|template)/;
const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
/** With these queries the module is a stand-in, such as the file's text or address. */
const STAND_IN = /[?&](?:raw|url|worker|sharedworker)(?:&|$)/;

export const fileOf = (id: string): string => id.replace(/\?.*$/, '');

/** Vite spells paths with forward slashes on Windows too, and Rollup does not. */
export const withSlashes = (path: string): string => path.replaceAll('\\', '/');

export const isCommonJs = (file: string): boolean => /\.c[jt]s$/.test(file);

export function kindOf(id: string): 'script' | 'component' | undefined {
  if (id.startsWith('\0') || STAND_IN.test(id)) return undefined;
  const file = fileOf(id);
  if (SCRIPT.test(file) || /[?&]html-proxy\b.*\.js$/.test(id)) return 'script';
  // A request for one block of a component is cut from the whole, which is compiled already.
  return /\.(?:vue|svelte)$/.test(file) && !/[?&]type=/.test(id) ? 'component' : undefined;
}

/** The file behind an id, if it holds the module's source as the compiler can read it. */
export function scriptFileOf(id: string): string | undefined {
  const file = fileOf(id);
  return kindOf(id) === 'script' && SCRIPT.test(file) && isAbsolute(file) ? file : undefined;
}
