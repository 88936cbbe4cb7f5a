// Finds a module's tagged functions and its calls of the operators.
import * as t from '@babel/types';
import { badFixedPoint, badOrder, badSnapshots, misplacedTag, misspeltTag } from '../diagnostics/catalogue.ts';
import type { Report } from '../diagnostics/report.ts';
import { nearestTag } from '../filter.ts';
import { entityOf, type Home } from '../modules/definitions.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { OPERATORS } from '../modules/runtime.ts';
import { opensScope, type Scope } from '../modules/scope.ts';
import { forEachChild, keyOf, unwrap } from '../syntax/scan.ts';
import { fixedPointOf, hasDifferentiableTag, hasDirective, orderOf, snapshotsOf, subjectOf } from '../syntax/tags.ts';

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

const FUNCTION = 'a function, an arrow or a method other than a constructor or accessor';

const PLACES = new Map<string, [fits: (node: t.Node) => boolean, description: string]>([
  ['differentiable', [t.isFunction, FUNCTION]],
  ['preaccumulate', [t.isFunction, FUNCTION]],
  ['independent', [t.isLoop, 'a loop']],
  ['fixedpoint', [(node) => t.isWhile(node) || t.isForStatement(node), 'a while, do or plain for loop']],
  ['checkpoint', [() => true, `a loop, ${FUNCTION}`]],
]);

function checkTags({ current: module }: ModuleGraph, report: Report): void {
  const { all, placed } = module.syntax.tags, subjects = new Map([...placed].flatMap(([node, tags]) => tags.map((tag) => [tag, node])));
  for (const tag of all) {
    const { name } = tag, site = { module, node: tag.node }, meant = nearestTag(name), place = PLACES.get(name), subject = subjects.get(tag);
    if (meant && meant !== name) report.warn(misspeltTag(name, meant), site);
    else if (place && !(subject && place[0](subject))) report.add(misplacedTag(name, place[1]), site);
    else if (name === 'checkpoint' && Number.isNaN(snapshotsOf(tag))) report.add(badSnapshots(), site);
    else if (name === 'differentiable' && Number.isNaN(orderOf(tag))) report.add(badOrder(), site);
    else if (name === 'fixedpoint' && !fixedPointOf(tag)) report.add(badFixedPoint(), site);
  }
}

function homeOf(member: t.Node, ancestors: t.Node[], scope: Scope): Home | undefined {
  const [holder, node] = ancestors.slice(-3) as [t.Node, t.Class], id = holder.type === 'VariableDeclarator' ? holder.id : node.id;
  const type = id ? entityOf(id, scope.parent!) : holder.type === 'ExportDefaultDeclaration' ? scope.module.exported('default') : undefined;
  return type && { type, isStatic: !!(member as t.ClassMethod).static };
}

/** Other modules are opened only for a callee that has an operator's name, as one that a barrel passes on has. */
function operatorOf({ callee: wrapped }: t.CallExpression, scope: Scope): string | undefined {
  const callee = unwrap(wrapped), { imports } = scope.module.syntax;
  const name = callee.type === 'Identifier' ? imports.get(callee.name)?.name ?? callee.name : callee.type === 'MemberExpression' ? keyOf(callee) : undefined;
  const entity = name && OPERATORS.has(name) ? entityOf(callee, scope) : undefined;
  return entity?.kind === 'runtime' && OPERATORS.has(entity.name) ? entity.name : undefined;
}

export function survey(graph: ModuleGraph, report: Report): Survey {
  const { current } = graph, { program, tags } = current.syntax, found: Survey = { tagged: [], requests: [] }, ancestors: t.Node[] = [program];
  checkTags(graph, report);

  function visit(node: t.Node, scope: Scope, outerHome: Home | undefined): void {
    const home = ancestors.at(-1)!.type === 'ClassBody' ? homeOf(node, ancestors, scope) : outerHome;
    if (t.isFunction(node) && (hasDifferentiableTag(tags, node) || hasDirective(node))) {
      if (subjectOf(node)) found.tagged.push({ node, scope, ancestors: [...ancestors], home });
      else report.add(misplacedTag('differentiable', FUNCTION), { module: current, node });
    } else if (node.type === 'CallExpression' && node.arguments.length) {
      const operator = operatorOf(node, scope);
      if (operator) found.requests.push({ node, scope, ancestors: [...ancestors], home, operator });
    }
    const inner = opensScope(node) ? scope.child(node) : scope;
    ancestors.push(node);
    forEachChild(node, (child, key) => visit(child, key === 'key' || key === 'discriminant' ? scope : inner, home));
    ancestors.pop();
  }
  for (const node of program.body) visit(node, current.scope, undefined);
  return found;
}
