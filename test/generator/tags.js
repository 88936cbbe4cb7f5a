// Puts the tags that shrink the tape on a finished program. They change memory, never the answer.
import { types } from '@babel/core';
import { nodesOf, parse } from './syntax.js';

/** Whether the variables that outlive an iteration are only added to. Memory may still link iterations, which the compiler must cope with. */
function looksIndependent(loop) {
  const nodes = nodesOf(loop), declared = nodes.filter((node) => types.isVariableDeclaration(node) && node.kind !== 'var' && node !== loop.init).flatMap((node) => Object.keys(types.getBindingIdentifiers(node)));
  const changes = [loop.body, loop.test ?? loop.right ?? loop.body].flatMap(nodesOf).filter((node) => types.isAssignmentExpression(node) || types.isUpdateExpression(node));
  const totals = changes.filter((node) => /^[+-]=$/.test(node.operator) && types.isIdentifier(node.left)).map((node) => node.left);
  const isTotal = (name) => nodes.every((node) => !types.isIdentifier(node, { name }) || totals.includes(node));
  const changed = changes.flatMap((node) => Object.keys(types.getBindingIdentifiers(node.left ?? node.argument)));
  return !types.isAssignmentExpression(loop.update) && !types.isSequenceExpression(loop.update) && !nodes.some((node) => types.isCallExpression(node) && node.callee.object?.name !== 'Math')
    && !nodes.some((node) => types.isVariableDeclaration(node, { kind: 'var' })) && changed.every((name) => declared.includes(name) || isTotal(name));
}

function tagFor(node, random) {
  const chance = (percent) => random.nextInt(1, 100) <= percent;
  if (types.isLoop(node) && chance(70)) return chance(50) && looksIndependent(node) ? '@independent' : `@checkpoint${chance(70) ? ` snapshots=${random.nextInt(1, 3)}` : ''}`;
  const isHelper = types.isArrowFunctionExpression(node) || (types.isFunctionDeclaration(node) && node.id.name !== 'at');
  return isHelper && chance(20) ? (chance(50) ? '@checkpoint' : '@preaccumulate') : undefined;
}

export function withTags(source, random) {
  const tagged = nodesOf(parse(source)).map((node) => [node.start, tagFor(node, random)]).filter(([, tag]) => tag).sort(([a], [b]) => b - a);
  return tagged.reduce((text, [at, tag]) => `${text.slice(0, at)}/* ${tag} */ ${text.slice(at)}`, source);
}
