// Tags in comments, and the nodes that they stand before. One counts where it opens a comment or a line of one.
import * as t from '@babel/types';
import { forEachChild, keyOf, statementsOf, unexported, unwrap } from './scan.ts';

export interface Tag {
  name: string;
  /** The rest of its line. */
  rest: string;
  /** Stands for it in messages. */
  node: t.Node;
}

export interface Tags {
  all: Tag[];
  /** The tags of each function and loop. */
  placed: Map<t.Node, Tag[]>;
}

function tagsIn(comment: t.Comment): Tag[] {
  return comment.value.split(/\r\n?|\n/).flatMap((text, i) => {
    const [, name, rest] = /^[\s*/!]*@(\w+)(?![\w./-])(.*)/.exec(text) ?? /^[\s*/!]*@(\w+)\.?()\s*$/.exec(text) ?? [];
    const start = i ? { ...comment.loc!.start, line: comment.loc!.start.line + i, column: 0 } : comment.loc!.start;
    return name ? [{ name, rest, node: { type: 'Noop', end: comment.end, loc: { ...comment.loc!, start } } as t.Node }] : [];
  });
}

export const hasDirective = (node: t.Function): boolean =>
  node.body.type === 'BlockStatement' && node.body.directives.some(({ value }) => value.value === 'use differentiable');

export const hasDifferentiableTag = ({ placed }: Tags, node: t.Node): boolean => !!placed.get(node)?.some(({ name }) => name === 'differentiable');

/** The function or loop that a tag before `wrapped` stands for. */
export function subjectOf(wrapped: t.Node, siblings: t.Node[] = []): t.Node | undefined {
  const node = unwrap(unexported(wrapped)), inner = (child: t.Node | null | undefined): t.Node | undefined => (child ? subjectOf(child) : undefined);
  switch (node.type) {
    case 'VariableDeclaration': return inner(node.declarations[0]);
    case 'VariableDeclarator': return inner(node.init);
    case 'ObjectProperty': case 'ClassProperty': case 'ClassPrivateProperty': return inner(node.value);
    case 'ExpressionStatement': return inner(node.expression);
    case 'AssignmentExpression': return inner(node.right);
    case 'LabeledStatement': return inner(node.body);
    case 'TSDeclareFunction': return siblings.map(unexported).find((other) => other.type === 'FunctionDeclaration' && other.id?.name === node.id?.name);
    case 'TSDeclareMethod': return siblings.find((other) => other.type === 'ClassMethod' && other.static === node.static && keyOf(other) === keyOf(node));
    default: return t.isLoop(node) || (t.isFunction(node) && (!t.isMethod(node) || node.kind === 'method')) ? node : undefined;
  }
}

const NAMES = new Set(['differentiable', 'checkpoint', 'independent', 'preaccumulate', 'fixedpoint']);

export function findTags(text: string, program: t.Program, comments: t.Comment[]): Tags {
  const all = comments.filter(({ value }) => value.includes('@')).flatMap(tagsIn), placed: Tags['placed'] = new Map(), waiting = new Set(all.filter(({ name }) => NAMES.has(name)));
  const positions = new Map<number | null | undefined, Tag[]>(), gap = /(?:\s+|\/\*[^]*?\*\/|\/\/.*)*/y;
  for (const tag of waiting) {
    for (let at = tag.node.end!, open = true; open; open = text[at++] === '(') {
      gap.lastIndex = at;
      at += gap.exec(text)![0].length;
      positions.set(at, [...positions.get(at) ?? [], tag]);
    }
  }
  function visit(parent: t.Node, siblings: t.Node[]): void {
    forEachChild(parent, (node) => {
      for (const tag of positions.get(node.start) ?? positions.get((node as t.ClassMethod).key?.start) ?? []) {
        const subject = waiting.has(tag) ? subjectOf(node, siblings) : undefined;
        if (subject && waiting.delete(tag)) placed.set(subject, [...placed.get(subject) ?? [], tag]);
      }
      if (waiting.size) visit(node, node.type.startsWith('Export') ? siblings : node.type === 'ClassBody' ? node.body : statementsOf(node));
    });
  }
  if (waiting.size) visit(program, program.body);
  return { all, placed };
}

/** The count that a `@checkpoint` asks for: 0 if none, and NaN if it is not one. */
export function snapshotsOf({ rest }: Tag): number {
  const [, word, value] = /^\s*(\w*)\s*[=:]\s*([^\s*]*)/.exec(rest) ?? /^\s*(snapshots?|)\s*(\d\S*)/.exec(rest) ?? [];
  return word === undefined ? 0 : word === 'snapshots' && /^[1-9]\d{0,8}$/.test(value) ? +value : NaN;
}

/** The order that a `@differentiable` asks for: 1 if none, and NaN if it is not one. */
export function orderOf({ rest }: Tag): number {
  const [, value] = /^\s*order\s*[=:]?\s*([^\s*]*)/.exec(rest) ?? [];
  return value === undefined ? 1 : /^[1-9]\d*$/.test(value) ? +value : NaN;
}

export const hasHigherOrders = ({ placed }: Tags, node: t.Node): boolean => !!placed.get(node)?.some((tag) => tag.name === 'differentiable' && orderOf(tag) > 1);

export interface FixedPointTag {
  /** The variables, each without any path after it. */
  names: string[];
  /** The settings of the derivative's iteration. */
  limits: Map<string, number>;
}

/** Undefined unless it is well formed. What follows the names and the settings is prose. */
export function fixedPointOf({ rest }: Tag): FixedPointTag | undefined {
  const name = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$.#]*(?![\p{ID_Continue}$]|\s*=)`;
  const [, list, settings] = new RegExp(String.raw`^\s*(${name}(?:\s*,\s*${name})*)((?:[\s,]+\w+\s*=\s*[^\s,*]*)*)`, 'u').exec(rest) ?? [];
  if (!list) return undefined;
  const limits = new Map([...settings.matchAll(/(\w+)\s*=\s*([^\s,]*)/g)].map(([, key, value]) => [key, Number(value || NaN)]));
  const isSound = [...limits].every(([key, value]) => (key === 'tolerance' || key === 'maxIterations') && value > 0);
  return isSound ? { names: [...new Set(list.split(',').map((path) => path.trim().split('.')[0]))], limits } : undefined;
}

export function fixedPointTagOf({ placed }: Tags, node: t.Node): FixedPointTag | undefined {
  const tag = placed.get(node)?.find(({ name }) => name === 'fixedpoint');
  return tag && fixedPointOf(tag);
}
