// Vite keeps dependencies away from plugins: it pre-bundles them for the browser, and leaves them to Node on the server.
// This finds the ones that must come through the plugin all the same.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { followMatcher, packageFolder, packageNameOf } from 'babel-plugin-ad/filter';

export const RUNTIMES = ['autodiff-runtime', 'autodiff-kit'];
const OWN = [...RUNTIMES, 'babel-plugin-ad', 'vite-plugin-ad'];

interface Manifest {
  type?: string;
  main?: string;
  module?: string;
  exports?: unknown;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

interface Package {
  name: string;
  folder: string;
  manifest: Manifest;
}

export interface PackagePlan {
  /** Followed packages, and those that use the runtime and so may have tags. */
  opened: string[];
  /** Packages that import an opened one. Left to Node, they would load a second copy of it. */
  dependents: string[];
  /** CommonJS dependencies of opened packages, as `parent > child`. A browser needs them pre-bundled. */
  commonJs: string[];
}

function manifestIn(folder: string): Manifest {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
  } catch {
    return {};
  }
}

function nearestManifest(folder: string): Manifest {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder ? manifestIn(folder) : nearestManifest(dirname(folder));
}

function installed(names: string[], from: string): Package[] {
  return names.flatMap((name) => {
    const folder = OWN.includes(name) ? undefined : packageFolder(name, from);
    return folder ? [{ name, folder, manifest: manifestIn(folder) }] : [];
  });
}

const hasEsModules = ({ manifest }: Package): boolean =>
  manifest.type === 'module' || manifest.module !== undefined || /"(?:import|module)":|\.mjs"/.test(JSON.stringify([manifest.exports, manifest.main]));

const hasEntry = ({ manifest, folder }: Package): boolean => Boolean(manifest.main) || existsSync(join(folder, 'index.js'));

const needs = ({ manifest }: Package): string[] => Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

export function planPackages(follow: readonly string[], root: string): PackagePlan {
  const named = follow.map(packageNameOf).filter((name) => name !== undefined);
  const isFollowed = followMatcher(follow, root);
  const opens = (item: Package): boolean => hasEsModules(item)
    && (named.includes(item.name) || isFollowed(`node_modules/${item.name}/index.js`) || needs(item).some((name) => RUNTIMES.includes(name)));

  const project = nearestManifest(root);
  const direct = installed([...Object.keys({ ...project.dependencies, ...project.devDependencies, ...project.peerDependencies }), ...named], root);
  const opened = new Map<string, string>();
  const commonJs: string[] = [];
  const open = (item: Package, chain: string): void => {
    if (opened.has(item.folder)) return;
    opened.set(item.folder, item.name);
    for (const child of installed(Object.keys(item.manifest.dependencies ?? {}), item.folder)) {
      if (opens(child)) open(child, `${chain} > ${child.name}`);
      else if (!hasEsModules(child) && hasEntry(child)) commonJs.push(`${chain} > ${child.name}`);
    }
  };
  for (const item of direct) if (opens(item)) open(item, item.name);

  // Under pnpm, a followed package that only a dependency needs cannot be found from the root.
  const indirect = named.filter((name) => !packageFolder(name, root) && !existsSync(join(root, name)));
  const names = [...new Set([...opened.values(), ...indirect])];
  const dependents = direct.filter((item) => hasEsModules(item) && needs(item).some((name) => names.includes(name)));
  return { opened: names, dependents: dependents.map((item) => item.name), commonJs };
}
