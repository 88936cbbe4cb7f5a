import { resolve } from 'node:path';
import type { BabelFile, PluginObj, PluginPass } from '@babel/core';
import { Compilation } from './compilation.ts';
import { followMatcher, hasWork } from './filter.ts';
import type { Options } from './host.ts';
import { isCompiled } from './modules/exposure.ts';
import { ModuleGraph } from './modules/graph.ts';
import { nodeHost } from './modules/node-host.ts';

export { expose } from './emit/exposure.ts';
export type { Host, Options } from './host.ts';

const NAME = 'ad';

/** Whether any other plugin will look at the nodes. If none will, Babel need not walk them. */
const hasCompany = ({ opts }: BabelFile): boolean =>
  (opts.plugins as { key?: string; visitor?: object }[]).some(({ key, visitor }) => key !== NAME && Object.keys(visitor ?? {}).some((type) => !type.startsWith('_')))
  || !!opts.presets?.length;

/** Whether the tree goes straight to Babel's own generator, and no further. */
const printsOnly = (file: BabelFile): boolean => !file.opts.ast && !hasCompany(file)
  && !(file.opts.plugins as { post?: unknown; generatorOverride?: unknown }[]).some(({ post, generatorOverride }) => post ?? generatorOverride);

/** The Babel plugin. */
export default function ad(): PluginObj<PluginPass & { opts: Options }> {
  return {
    name: NAME,
    visitor: {
      Program(path, { file, filename, cwd: root, opts: { follow, optimise = true, host, runtime = 'autodiff-runtime' } }) {
        const name = resolve(root, filename ?? 'unknown.js'), isFollowed = followMatcher(follow, root);
        if (!(hasWork(file.code) || isFollowed(name)) || isCompiled(file.code)) return;
        const graph = new ModuleGraph({ host: host ?? nodeHost(root), root, isFollowed, runtime }, name, file.code, file.ast);
        new Compilation(graph, optimise, printsOnly(file)).run();
        Object.assign(file.metadata, { adDependencies: [...graph.modules.keys()].filter((other) => other !== name) });
        if (hasCompany(file)) path.scope.crawl();
        else path.skip();
      },
    },
  };
}
