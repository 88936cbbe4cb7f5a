// Names in an AST: what a node declares, and what it uses from outside. Babel's own scope analysis
// would have to crawl the whole of every module that a derivative looks into.
import * as t from '@babel/types';

/** A use of a free name. Besides variables, the name may be `this`, `arguments`, `super`, `new.target`, `import`, `<jsx>` or `#private`. */
export interface Use {
  name: string;
  node: t.Node;
  parent: t.Node | undefined;
  assigned: boolean;
}

type Wrapper = t.TSAsExpression | t.TSSatisfiesExpression | t.TSNonNullExpression | t.TSTypeAssertion | t.TSInstantiationExpression | t.ParenthesizedExpression;

const WRAPPERS = new Set(['TSAsExpression', 'TSSatisfiesExpression', 'TSNonNullExpression', 'TSTypeAssertion', 'TSInstantiationExpression', 'ParenthesizedExpression']);

export const TYPE_KEYS = new Set(['typeAnnotation', 'typeParameters', 'typeArguments', 'returnType', 'superTypeParameters', 'superTypeArguments', 'implements']);

export function unwrap(node: t.Node): t.Node {
  while (WRAPPERS.has(node.type)) node = (node as Wrapper).expression;
  return node;
}

export const isTypeOnly = (node: t.Node): boolean =>
  /^TS(Interface|TypeAlias|Declare|IndexSig)/.test(node.type) || ('declare' in node && !!node.declare) || (node.type === 'ClassProperty' && !!node.abstract);

export function forEachChild(node: t.Node, visit: (child: t.Node, key: string) => void): void {
  for (const key of t.VISITOR_KEYS[node.type] ?? []) {
    const child = (node as unknown as Record<string, t.Node | (t.Node | null)[] | null>)[key];
    if (!child || TYPE_KEYS.has(key)) continue;
    if (!Array.isArray(child)) visit(child, key);
    else for (const item of child) if (item) visit(item, key);
  }
}

/** Calls `visit` on every node under `root`, skipping the insides of those for which it returns false. */
export function forEachNode(root: t.Node, visit: (node: t.Node, parent: t.Node) => boolean | void): void {
  forEachChild(root, (child) => { if (visit(child, root) !== false) forEachNode(child, visit); });
}

/** The name of a property or member, unless it is computed at run time. */
export function keyOf(node: t.Node): string | undefined {
  const { computed, key, property } = node as { computed?: boolean; key?: t.Node; property?: t.Node }, name = key ?? property!;
  if (name.type === 'PrivateName') return `#${name.id.name}`;
  if (name.type === 'StringLiteral' || name.type === 'NumericLiteral') return String(name.value);
  return !computed && name.type === 'Identifier' ? name.name : undefined;
}

export const namesIn = (pattern: t.Node): string[] =>
  pattern.type === 'Identifier' ? [pattern.name] : Object.keys(t.getBindingIdentifiers(pattern.type === 'TSParameterProperty' ? pattern.parameter : pattern));

export const unexported = (statement: t.Node): t.Node =>
  ((statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration') && statement.declaration) || statement;

export function statementsOf(node: t.Node): t.Statement[] {
  if (node.type === 'SwitchStatement') return node.cases.flatMap((arm) => arm.consequent);
  return t.isBlock(node) || node.type === 'StaticBlock' ? node.body : [];
}

/** A name, and the declarator, function, class or parameter that declares it. */
export type Declaration = [name: string, node: t.Node];

const declarators = (node: t.VariableDeclaration): Declaration[] =>
  node.declarations.flatMap((declarator) => namesIn(declarator.id).map((name): Declaration => [name, declarator]));

const constantsByProgram = new WeakMap<t.Program, Set<t.Node>>();

/** The declarators of a module's own `const` statements. */
export function constantsOf(program: t.Program): Set<t.Node> {
  const find = (): t.Node[] => program.body.map(unexported).flatMap((node) => (t.isVariableDeclaration(node, { kind: 'const' }) ? node.declarations : []));
  return constantsByProgram.get(program) ?? constantsByProgram.set(program, new Set(find())).get(program)!;
}

function hoisted(root: t.Node): Declaration[] {
  const found: Declaration[] = [];
  forEachNode(root, (node) => {
    if (node.type === 'VariableDeclaration' && node.kind === 'var' && !node.declare) found.push(...declarators(node));
    return !t.isExpression(node) && !t.isFunction(node) && !t.isClass(node) && node.type !== 'VariableDeclaration';
  });
  return found;
}

function lexical(statement: t.Node | null | undefined): Declaration[] {
  const node = statement && unexported(statement);
  if (!node || isTypeOnly(node)) return [];
  if (node.type === 'VariableDeclaration') return node.kind === 'var' ? [] : declarators(node);
  const named = node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration' || node.type === 'TSEnumDeclaration' || node.type === 'TSModuleDeclaration';
  return named && node.id?.type === 'Identifier' ? [[node.id.name, node]] : [];
}

/** What `node` declares for its insides, or undefined if it opens no scope. Imports are left out. */
export function declarationsOf(node: t.Node): Declaration[] | undefined {
  switch (node.type) {
    case 'Program': case 'StaticBlock': case 'TSModuleBlock': return [...hoisted(node), ...statementsOf(node).flatMap(lexical)];
    case 'BlockStatement': case 'SwitchStatement': return statementsOf(node).flatMap(lexical);
    case 'ForStatement': return lexical(node.init);
    case 'ForInStatement': case 'ForOfStatement': return lexical(node.left);
    case 'CatchClause': return node.param ? namesIn(node.param).map((name) => [name, node]) : [];
    case 'ClassExpression': return node.id ? [[node.id.name, node]] : [];
  }
  if (!t.isFunction(node)) return undefined;
  const inner = [...node.params.flatMap((param) => namesIn(param).map((name): Declaration => [name, param])), ...(node.body.type === 'BlockStatement' ? hoisted(node.body) : [])];
  const own = node.type === 'FunctionExpression' && node.id?.name;
  return own && !inner.some(([name]) => name === own) ? [[own, node], ...inner] : inner;
}

const CONTEXT = ['this', 'arguments', 'super', 'new.target'];

/** Calls `found` for each use of a name that `root` does not declare. With `open`, the root's own declarations count as free. */
export function visitFree(root: t.Node, found: (use: Use) => void, open = false): void {
  const depths = new Map<string, number>();
  const shift = (names: string[], step: number): void => { for (const name of names) depths.set(name, (depths.get(name) ?? 0) + step); };

  function walk(node: t.Node, parent: t.Node | undefined, assigned: boolean): void {
    const use = (name: string): void => { if (!depths.get(name)) found({ name, node, parent, assigned }); };
    switch (node.type) {
      case 'Identifier': return use(node.name);
      case 'ThisExpression': return use('this');
      case 'Super': return use('super');
      case 'PrivateName': return use(`#${node.id.name}`);
      case 'Import': return use('import');
      case 'MetaProperty': return use(node.meta.name === 'new' ? 'new.target' : 'import');
      case 'JSXOpeningElement': case 'JSXOpeningFragment': use('<jsx>'); break;
      case 'JSXIdentifier': return /^[A-Z]/.test(node.name) ? use(node.name) : undefined;
      case 'ImportDeclaration': case 'ExportAllDeclaration': case 'ExportSpecifier': case 'BreakStatement': case 'ContinueStatement': return;
    }
    if (isTypeOnly(node)) return;
    const names = open && node === root ? [] : declarationsOf(node)?.map(([name]) => name) ?? [];
    if (node.type === 'ClassDeclaration' && node.id) names.push(node.id.name);
    if (node.type === 'ClassBody') names.push(...node.body.flatMap((member) => ('key' in member && member.key.type === 'PrivateName' ? [keyOf(member)!] : [])));
    const hasContext = (t.isFunction(node) && node.type !== 'ArrowFunctionExpression') || /^(Class.*Property|StaticBlock)$/.test(node.type);
    shift(names, 1);
    forEachChild(node, (child, key) => {
      const isName = key === 'key' || key === 'property' ? !(node as t.MemberExpression).computed && child.type !== 'PrivateName'
        : key === 'label' || (key === 'id' && node.type !== 'VariableDeclarator');
      if (isName) return;
      const isTarget = key === 'left' ? node.type === 'AssignmentExpression' || t.isForXStatement(node) || (assigned && node.type === 'AssignmentPattern')
        : node.type === 'UpdateExpression' || (assigned && key !== 'right' && key !== 'key' && !t.isMemberExpression(node) && node.type !== 'VariableDeclaration');
      const bindsContext = hasContext && key !== 'key' && key !== 'decorators';
      if (bindsContext) shift(CONTEXT, 1);
      walk(child, node, isTarget);
      if (bindsContext) shift(CONTEXT, -1);
    });
    shift(names, -1);
  }
  walk(root, undefined, false);
}

const freeByNode = new WeakMap<t.Node, Map<string, boolean>>();

/** The free names of `node`, each with whether it is assigned. */
export function freeNames(node: t.Node): Map<string, boolean> {
  let names = freeByNode.get(node);
  if (!names) {
    const found = (names = new Map<string, boolean>());
    visitFree(node, ({ name, assigned }) => found.set(name, assigned || !!found.get(name)));
    freeByNode.set(node, names);
  }
  return names;
}
