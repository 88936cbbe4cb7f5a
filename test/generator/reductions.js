// The programs that are one edit smaller than a given one. Most are broken, and the screen rejects those.
import { types } from '@babel/core';
import { nodesOf, parse } from './syntax.js';

const LISTS = ['body', 'consequent', 'cases', 'elements', 'properties', 'arguments', 'params', 'declarations'];
const OPTIONAL = ['alternate', 'finalizer'];

/** An edit replaces the text from `start` to `end`. A tag goes with the statement that it is on. */
const replace = (first, last, text) => ({ start: first.leadingComments?.[0].start ?? first.start, end: last.end, text });

function removeItem(list, i) {
  if (types.isStatement(list[i]) || types.isSwitchCase(list[i]) || /^Class/.test(list[i].type)) return replace(list[i], list[i], '');
  if (list[i + 1]) return { start: list[i].start, end: list[i + 1].start, text: '' };
  return { start: list[i - 1]?.end ?? list[i].start, end: list[i].end, text: '' };
}

function removals(node) {
  const lists = LISTS.map((key) => node[key]).filter(Array.isArray);
  const items = lists.flatMap((list) => list.flatMap((item, i) => (item ? [removeItem(list, i)] : [])));
  const statements = types.isBlockStatement(node) && node.body.length > 2 ? node.body : [];
  const tails = statements.slice(0, -2).map((first) => replace(first, statements.at(-2), ''));
  const clauses = OPTIONAL.filter((key) => types.isStatement(node[key]))
    .map(() => ({ start: (node.consequent ?? node.handler ?? node.block).end, end: node.end, text: '' }));
  return [...items, ...tails, ...clauses];
}

const childrenOf = (node) => types.VISITOR_KEYS[node.type].flatMap((key) => node[key] ?? []).filter(Boolean);

/** Puts a part of `node`, or one of `constants`, in its place. */
function replacements(node, source, constants) {
  const text = ({ start, end }) => source.slice(start, end), children = childrenOf(node);
  if (types.isExpression(node) && children.length > 0) {
    const parts = children.filter((child) => types.isExpression(child) && (child !== node.property || node.computed));
    return [...parts.map((part) => `(${text(part)})`), ...constants].map((each) => replace(node, node, each));
  }
  if (!types.isStatement(node) || types.isDeclaration(node)) return [];
  if (types.isBlockStatement(node)) return node.body.length ? [replace(node, node, source.slice(node.start + 1, node.end - 1))] : [];
  const bodies = children.flatMap((child) => (types.isCatchClause(child) ? child.body : types.isSwitchCase(child) ? child.consequent : child));
  return bodies.filter((child) => types.isStatement(child)).map((body) => replace(node, node, text(body)));
}

const apply = (source, { start, end, text }) => source.slice(0, start) + text + source.slice(end);
const functionNamed = (name, nodes) => nodes.find((node) => types.isFunctionDeclaration(node) && node.id.name === name);

/** Drops a parameter of `f` together with its argument, or makes it passive. */
function fewerParameters({ source, wrt }, nodes) {
  const params = functionNamed('f', nodes)?.params ?? [], args = functionNamed('at', nodes)?.body.body.at(-1)?.argument?.elements, active = [wrt].flat();
  const dropped = params.filter((_, i) => args?.[i]).map((_, i) => {
    const rest = active.filter((index) => index !== i).map((index) => (index > i ? index - 1 : index));
    return { source: apply(apply(source, removeItem(args, i)), removeItem(params, i)), wrt: Array.isArray(wrt) ? rest : rest[0] ?? [] };
  });
  return [...dropped, ...(Array.isArray(wrt) ? wrt.map((index) => ({ source, wrt: index })) : [])];
}

/** Removals come first, since a replacement is wasted on code that can go, and within each group the largest. */
export function reductions(program) {
  const { source, wrt } = program, nodes = nodesOf(parse(source));
  const saving = ({ start, end, text }) => end - start - text.length;
  const programs = (edits) => edits.sort((a, b) => saving(b) - saving(a)).map((edit) => ({ source: apply(source, edit), wrt }));
  const isBlock = (node) => types.isBlock(node) || types.isClassBody(node);
  // A round input can sit on a branch of no width, as 0 does in `x && 0`, and there differences are wrong.
  const inputsStart = functionNamed('at', nodes)?.start ?? 0, constants = (node) => (node.start < inputsStart ? ['0.5', '0'] : []);
  return [
    ...programs(nodes.filter(isBlock).flatMap(removals)),
    ...fewerParameters(program, nodes),
    ...programs(nodes.flatMap((node) => [...(isBlock(node) ? [] : removals(node)), ...replacements(node, source, constants(node))])),
  ];
}
