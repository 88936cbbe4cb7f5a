// Copies of source code, for the parts of a function that run as they were written.
import type * as t from '@babel/types';
import { forEachNode, isTypeOnly, TYPE_KEYS, unwrap, visitFree } from './scan.ts';

const DROPPED = new Set([...TYPE_KEYS, 'start', 'end', 'range', 'leadingComments', 'trailingComments', 'innerComments', 'accessibility', 'readonly', 'definite', 'override', 'abstract']);

const isThisParameter = (node: t.Node): boolean => node.type === 'Identifier' && node.name === 'this';

function withoutTypes(source: t.Node, located: boolean): t.Node {
  const node = unwrap(source), copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(node)) {
    if (DROPPED.has(key) || (key === 'loc' && !located) || (key === 'optional' && !node.type.startsWith('Optional'))) continue;
    copy[key] = Array.isArray(value) ? value.filter((item) => !item || !(isTypeOnly(item) || isThisParameter(item))).map((item) => item && withoutTypes(item, located))
      : typeof value?.type === 'string' ? withoutTypes(value, located) : value;
  }
  return copy as unknown as t.Node;
}

/** Whether `node` needs TypeScript's own code generation, which a copy in a JavaScript file would not get. */
export function needsTypeScript(node: t.Node): boolean {
  let needs = false;
  forEachNode(node, ({ type }) => { needs ||= type === 'TSParameterProperty' || type === 'TSEnumDeclaration' || type === 'Decorator'; });
  return needs;
}

/** A copy of `node` without types, in which each free name is what `replace` gives for it, if anything. */
export function copyOf(node: t.Node, located: boolean, replace: (name: string) => t.Expression | undefined): t.Node {
  const copy = withoutTypes(node, located), uses: [t.Node, t.Node | undefined, t.Expression][] = [];
  visitFree(copy, (use) => {
    const replacement = use.node.type === 'JSXIdentifier' ? undefined : replace(use.name);
    if (replacement) uses.push([use.node, use.parent, replacement]);
  });
  for (const [use, parent, replacement] of uses) {
    if (parent?.type === 'ObjectProperty') parent.shorthand = false;
    Object.assign(use, { name: undefined }, replacement);
  }
  return copy;
}
