// Vue's plugin serves a block of a component as a module of its own, with a map that takes the compiled component
// for the original. Lines would be wrong, and Rollup would stop at two contents for one source.
import remapping, { type SourceMapInput } from '@jridgewell/remapping';
import type { Rollup } from 'vite';
import type { Output } from './compiler.ts';

/** Loads a block through Vue's plugin, and carries its map on through `componentMap` to the user's file. */
export async function loadVueBlock(
  context: Rollup.PluginContext,
  id: string,
  componentMap: Output['map'],
  options: { ssr?: boolean } | undefined,
): Promise<Rollup.LoadResult> {
  const hook = context.environment?.plugins.find(({ name }) => name === 'vite:vue')?.load;
  const block = await (typeof hook === 'object' ? hook.handler : hook)?.call(context, id, options);
  if (!block || typeof block === 'string' || !block.map) return block;
  const map = remapping([block.map, componentMap] as SourceMapInput[], () => null);
  return { ...block, map: JSON.parse(map.toString()) as Rollup.ExistingRawSourceMap };
}
