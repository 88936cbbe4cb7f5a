// Finds a module's tagged functions and its calls of the operators.
import * as t from '@babel/types';
import { misplacedTag, misspeltTag } from '../diagnostics/catalogue.ts';
import { describe, type Report } from '../diagnostics/report.ts';
import { nearestTag } from '../filter.ts';
import type { Site } from '../ir/types.ts';
import { entityOf, type Home } from '../modules/definitions.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { opensScope, type Scope } from '../modules/scope.ts';
import { OPERATORS } from '../rules/builtins.ts';
import { forEachChild, keyOf, statementsOf, unexported, unwrap } from '../syntax/scan.ts';
import { hasDirective, tagsIn } from '../syntax/tags.ts';

/** A node, with what surrounds it. */
export interface Found<Node extends t.Node> {
  node: Node;
  scope: Scope;
  /** Outermost first. */
  ancestors: t.Node[];
  home: Home | undefined;
}

export interface Survey {
  tagged: Found<t.Function>[];
  requests: (Found<t.CallExpression> & { operator: string })[];
}

/** The function that a tag before `wrapped` stands for. */
function functionAt(wrapped: t.Node, siblings: t.Node[]): t.Node | undefined {
  const node = unwrap(unexported(wrapped)), inner = (child: t.Node | null | undefined): t.Node | undefined => (child ? functionAt(child, []) : undefined);
  switch (node.type) {
    case 'VariableDeclaration': return inner(node.declarations[0]);
    case 'VariableDeclarator': return inner(node.init);
    case 'ObjectProperty': case 'ClassProperty': case 'ClassPrivateProperty': return inner(node.value);
    case 'ExpressionStatement': return inner(node.expression);
    case 'AssignmentExpression': return inner(node.right);
    case 'TSDeclareFunction': return siblings.map(unexported).find((other) => other.type === 'FunctionDeclaration' && other.id?.name === node.id?.name);
    case 'TSDeclareMethod': return siblings.find((other) => other.type === 'ClassMethod' && other.static === node.static && keyOf(other) === keyOf(node));
    default: return t.isFunction(node) && (!t.isMethod(node) || node.kind === 'method') ? node : undefined;
  }
}

/** For each tag, the positions at which what it stands before may start. */
function tagPositions({ current: module, surroundings: { host } }: ModuleGraph, comments: t.Comment[]): Map<number, Site> {
  const positions = new Map<number, Site>(), { text } = module.syntax, gap = /(?:\s+|\/\*[^]*?\*\/|\/\/.*)*/y;
  for (const { name, comment, line } of comments.flatMap(tagsIn)) {
    const start = { ...comment.loc!.start, line, ...(line > comment.loc!.start.line && { column: 0 }) }, meant = nearestTag(name);
    const site: Site = { module, node: { type: 'Noop', loc: { ...comment.loc!, start } } as t.Node };
    if (meant && meant !== name) host.warn(describe(misspeltTag(name, meant), site));
    for (let at = comment.end!, open = name === 'differentiable'; open; open = text[at++] === '(') {
      gap.lastIndex = at;
      positions.set((at += gap.exec(text)![0].length), site);
    }
  }
  return positions;
}

function homeOf(member: t.Node, ancestors: t.Node[], scope: Scope): Home | undefined {
  const [holder, node] = ancestors.slice(-3) as [t.Node, t.Class], id = holder.type === 'VariableDeclarator' ? holder.id : node.id;
  const type = id ? entityOf(id, scope.parent!) : holder.type === 'ExportDefaultDeclaration' ? scope.module.exported('default') : undefined;
  return type && { type, isStatic: !!(member as t.ClassMethod).static };
}

export function survey(graph: ModuleGraph, comments: t.Comment[], report: Report): Survey {
  const { current } = graph, positions = tagPositions(graph, comments), unplaced = new Set(positions.values()), marked = new Set<t.Node>();
  const found: Survey = { tagged: [], requests: [] }, ancestors: t.Node[] = [];
  const mayRequest = current.syntax.imports.size > 0;

  function visit(node: t.Node, scope: Scope, outerHome: Home | undefined): void {
    const parent = ancestors.at(-1)!, site = positions.get(node.start!) ?? ('key' in node && node.key ? positions.get((node.key as t.Node).start!) : undefined);
    const fn = site && unplaced.has(site) ? functionAt(node, parent.type === 'ClassBody' ? parent.body : statementsOf(parent.type.startsWith('Export') ? ancestors.at(-2)! : parent)) : undefined;
    if (fn && unplaced.delete(site!)) marked.add(fn);
    const home = parent.type === 'ClassBody' ? homeOf(node, ancestors, scope) : outerHome;
    if (t.isFunction(node) && (marked.has(node) || hasDirective(node))) {
      if (functionAt(node, [])) found.tagged.push({ node, scope, ancestors: [...ancestors], home });
      else report.add(misplacedTag('differentiable'), { module: current, node });
    } else if (node.type === 'CallExpression' && mayRequest && node.arguments.length) {
      const operator = operatorOf(node, scope);
      if (operator) found.requests.push({ node, scope, ancestors: [...ancestors], home, operator });
    }
    const inner = opensScope(node) ? scope.child(node) : scope;
    ancestors.push(node);
    forEachChild(node, (child, key) => visit(child, key === 'key' || key === 'discriminant' ? scope : inner, home));
    ancestors.pop();
  }
  ancestors.push(current.syntax.program);
  for (const node of current.syntax.program.body) visit(node, current.scope, undefined);
  for (const site of unplaced) report.add(misplacedTag('differentiable'), site);
  return found;
}

/** Other modules are opened only for a callee that has an operator's name, as one that a barrel passes on has. */
function operatorOf({ callee: wrapped }: t.CallExpression, scope: Scope): string | undefined {
  const callee = unwrap(wrapped), { imports } = scope.module.syntax;
  const name = callee.type === 'Identifier' ? imports.get(callee.name)?.name ?? callee.name : callee.type === 'MemberExpression' ? keyOf(callee) : undefined;
  const entity = name && OPERATORS.has(name) ? entityOf(callee, scope) : undefined;
  return entity?.kind === 'runtime' && OPERATORS.has(entity.name) ? entity.name : undefined;
}
