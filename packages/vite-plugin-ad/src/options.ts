import { inspect } from 'node:util';

/** The options of the plugin. */
export interface Options {
  /** Packages, and globs from the project's root, whose untagged code may use private module state: `['three', 'src/math/**']`. */
  follow?: readonly string[];
  /** Set to false to emit derivatives without optimising them. */
  optimise?: boolean;
}

function reject(problem: string): never {
  throw new TypeError(`vite-plugin-ad: ${problem}.`);
}

export function checkOptions(options: Options): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    reject(`the options must be an object such as { follow: ['three'] }, not ${inspect(options)}`);
  }
  const { follow, optimise, ...others } = options;
  for (const name of Object.keys(others)) reject(`there is no option '${name}'. The options are follow and optimise`);
  if (optimise !== undefined && typeof optimise !== 'boolean') reject(`optimise must be true or false, not ${inspect(optimise)}`);
  if (follow === undefined) return;
  if (!Array.isArray(follow)) reject(`follow must be an array of package names and globs, not ${inspect(follow)}`);
  follow.forEach((entry: unknown, index) => {
    if (typeof entry !== 'string' || entry === '') reject(`follow[${index}] must be a package name or a glob, not ${inspect(entry)}`);
    if (entry.startsWith('!')) reject(`follow[${index}] is negated, which is not supported. List what to follow instead of '${entry}'`);
  });
}
