// Decides from text and paths alone which files concern the compiler. Hosts load this without Babel.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { ParserPlugin } from '@babel/parser';
import picomatch from 'picomatch';

const RUNTIME_OR_DIRECTIVE = /['"](?:use differentiable['"]|autodiff-(?:runtime|kit)['"/])/;
/** A word after `@` that opens a comment or a line of one. */
const TAG_LIKE = /(?:^|[*/])[ \t]*@([a-z][a-z_-]{6,})/gim;
const TAGS = ['differentiable', 'checkpoint', 'independent', 'preaccumulate', 'fixedpoint'];

/** Whether `a` becomes `b` in at most `edits` insertions, deletions and replacements. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > edits) return false;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length || same === b.length) return true;
  if (edits === 0) return false;
  const after = (skipA: number, skipB: number): boolean => isWithin(edits - 1, a.slice(same + skipA), b.slice(same + skipB));
  return after(1, 1) || after(1, 0) || after(0, 1);
}

/** The tag that `word` (without its `@`) spells or nearly spells. */
export function nearestTag(word: string): string | undefined {
  const lower = word.toLowerCase();
  return TAGS.find((tag) => isWithin(tag.length > 12 ? 3 : 2, lower, tag));
}

/** Whether the source may have a tag (even a misspelt one), the directive, or an import of the runtime. */
export function hasWork(code: string): boolean {
  if (RUNTIME_OR_DIRECTIVE.test(code)) return true;
  if (!code.includes('@')) return false;
  for (const [, word] of code.matchAll(TAG_LIKE)) if (nearestTag(word)) return true;
  return false;
}

const withSlashes = (path: string): string => path.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());

export const isPackageFile = (file: string): boolean => /(?:^|[\\/])node_modules[\\/]/.test(file);

/** The path below the innermost node_modules. It starts with the package's name, in pnpm's store too. */
const packagePath = (file: string): string | undefined => /^(?:.*\/)?node_modules\/(.*)$/.exec(file)?.[1];

/**
 * A test for the files that `follow` opens. An entry names a package, a file or a folder, or is a glob;
 * it is tried against the path from `root` and against the path from a package's name.
 */
export function followMatcher(follow: readonly string[] | undefined, root: string): (file: string) => boolean {
  if (!follow?.length) return () => false;
  const base = withSlashes(root);
  const fromRoot = (path: string): string => posix.relative(`/${base}`, `/${path}`);
  const patterns = follow.map(withSlashes).map((entry) => (/^(?:[A-Z]:)?\//.test(entry) ? fromRoot(entry) : posix.normalize(entry)));
  const matcher = (list: string[]) => picomatch(list.flatMap((entry) => [entry, posix.join(entry, '**')]), { dot: true });
  const matchesProjectPath = matcher(patterns);
  // A glob such as `**/*.js` is about the project, and must not open every dependency.
  const matchesPackagePath = matcher(patterns.map((entry) => packagePath(entry) ?? entry).filter((entry) => /^[@\w]/.test(entry)));
  const linked = linkedFolders(follow, root);

  return (file) => {
    const path = withSlashes(file);
    const inPackage = packagePath(path);
    if (inPackage !== undefined) return matchesPackagePath(inPackage);
    return matchesProjectPath(fromRoot(path))
      || linked.some(([name, folder]) => path.startsWith(`${folder}/`) && matchesPackagePath(name + path.slice(folder.length)));
  };
}

/** The package that a file is in, or that an entry of `follow` would name: `three` for `three/src/math/**`. */
export function packageNameOf(entry: string): string | undefined {
  const path = withSlashes(entry);
  return /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(packagePath(path) ?? path)?.[0];
}

/** The real folder of the package `name`, as installed for code in the folder `from`. */
export function packageFolder(name: string, from: string): string | undefined {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return realpathSync(folder);
  return dirname(from) === from ? undefined : packageFolder(name, dirname(from));
}

/** A workspace package is a link to a folder outside node_modules, so its files' paths do not tell its name. */
function linkedFolders(follow: readonly string[], root: string): [name: string, folder: string][] {
  return follow.flatMap((entry) => {
    const name = packageNameOf(entry);
    const folder = name && packageFolder(name, root);
    return folder && !isPackageFile(folder) ? [[name, withSlashes(folder)] as [string, string]] : [];
  });
}

/** The syntax that a file may use, going by its extension. */
export function parserPlugins(file: string, code = ''): ParserPlugin[] {
  // Only the legacy grammar has parameter decorators, and only the standard one has decorators after `export`.
  const decorators = /\bexport\s+(?:default\s+)?@/.test(code) ? 'decorators' : 'decorators-legacy';
  const common: ParserPlugin[] = ['decoratorAutoAccessors', 'deprecatedImportAssert', 'importAttributes', 'explicitResourceManagement', decorators];
  // In a .ts file `<T>x` is a cast, which rules out JSX.
  if (/\.[cm]?ts$/.test(file)) return ['typescript', ...common];
  return file.endsWith('.tsx') ? ['typescript', 'jsx', ...common] : ['jsx', ...common];
}
