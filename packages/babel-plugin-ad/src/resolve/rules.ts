import * as t from '@babel/types';
import { anonymous, definitionOf, entityOf, patchesTo } from '../modules/definitions.ts';
import type { Entity } from '../modules/entities.ts';
import { keyOf, unwrap } from '../syntax/scan.ts';

/** The `partials`, or else the `jvp`, of the call of `withRule` that made `ruled`, if that is written out and not replaced. */
export function ruleCodeOf(ruled: Entity): Entity | undefined {
  const { node: call, scope: outer } = definitionOf(ruled)!, given = (call as t.CallExpression).arguments[1], named = given && entityOf(given, outer);
  const { node: rule, scope } = (named && definitionOf(named)) ?? { node: given && unwrap(given), scope: outer };
  if (!t.isObjectExpression(rule) || rule.properties.some((item) => item.type === 'SpreadElement')) return undefined;
  if (named && ['partials', 'jvp'].some((key) => patchesTo(named, key).length)) return undefined;
  const [found] = ['partials', 'jvp'].flatMap((key) => rule.properties.findLast((item) => keyOf(item) === key) ?? [])
    .filter((item) => item.type !== 'ObjectProperty' || !t.isIdentifier(item.value, { name: 'undefined' }));
  const node = found?.type === 'ObjectProperty' ? unwrap(found.value) : found;
  return t.isFunction(node) ? anonymous({ node, scope }) : node && entityOf(node, scope);
}
