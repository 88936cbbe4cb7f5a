// Values that compiled code has already given shadows: results, and the arguments of a custom rule.
import { knownShadow } from '../shadows/outside.ts';
import type { Sweep } from '../sweep.ts';
import { type Holder, isObject } from '../values.ts';
import { type Layout, layoutOf } from './layout.ts';
import { cellOf, type Twins } from './twins.ts';

function hasCycle(graph: Layout): boolean {
  const parents = graph.map(() => 0);
  for (const part of graph) for (const child of part.children) if (child) parents[child.index]++;
  const free = [graph[0]];
  for (const part of free) for (const child of part.children) if (child && --parents[child.index] === 0) free.push(child);
  return free.length < graph.length;
}

/** A result is read as it would print: an object that appears twice counts twice, unless there is a cycle. */
export function resultLayout(value: unknown): Layout {
  const graph = layoutOf([value], new Map());
  return hasCycle(graph) ? graph : layoutOf([value]);
}

/** Finds the shadow of each part, given that of the root. With `twins`, the shadows are theirs. */
export function followShadows(sweep: Sweep, layout: Layout, root: unknown[], site: string, twins?: Twins): Twins {
  const shadows: Twins = [root as unknown as Holder];
  for (const part of layout) {
    part.children.forEach((child, i) => {
      if (!child) return;
      const [holder, key] = cellOf(part, shadows[part.index], i), shadow = holder?.[key];
      shadows[child.index] ??= isObject(shadow) ? shadow : (knownShadow(sweep, twins?.[child.index] ?? child.source, site) as Holder | undefined);
    });
  }
  return shadows;
}
