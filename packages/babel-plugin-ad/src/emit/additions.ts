// What compiling adds to the module around the derivatives: imports, copies of other modules' functions, and accessors.
// Nothing is changed until `apply`, since derivatives are made from the source as it was written.
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import * as t from '@babel/types';
import type { ModuleGraph } from '../modules/graph.ts';
import type { Module } from '../modules/module.ts';
import type { Scope } from '../modules/scope.ts';
import { block, call, declare, identifier, literal, member, returning } from './nodes.ts';

/** The list of statements that runs first in a scope, made if there is none. */
function bodyOf(node: t.Node): t.Statement[] {
  if (t.isBlock(node) || node.type === 'StaticBlock') return node.body;
  if (node.type === 'SwitchStatement') return node.cases[0].consequent;
  const holder = node as t.ArrowFunctionExpression | t.ForStatement, { body } = holder;
  if (body.type !== 'BlockStatement') Object.assign(holder, { body: block([t.isExpression(body) ? returning(body) : body]), expression: false });
  return (holder.body as t.BlockStatement).body;
}

export class Additions {
  readonly graph: ModuleGraph;
  /** Babel will print the tree, and nothing else will look at it. */
  readonly printsOnly: boolean;
  /** How many uses of each name have been replaced. */
  readonly replaced = new Map<string, number>();
  readonly #internal: string;
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();
  readonly #imports = new Map<string, Map<string, string>>();
  readonly #starts = new Map<t.Node, t.Statement[]>();
  readonly #edits: (() => void)[] = [];
  readonly #memo = new Map<unknown, Map<string, string>>();

  constructor(graph: ModuleGraph, printsOnly: boolean) {
    this.graph = graph;
    this.printsOnly = printsOnly;
    this.#internal = `${graph.surroundings.runtime}/internal`;
    this.#taken = new Set(graph.current.syntax.text.match(/[\w$]+_\d+\b|\b_ad\w*/g));
  }

  /** A name that the module does not use. With `counts`, it is only unique among the names made with those. */
  name(hint: string, counts = this.#counts): string {
    const stem = (hint && hint.replace(/^[\W\d]+|\W/g, '')) || 't';
    for (let count = (counts.get(stem) ?? 0) + 1; ; count++) {
      const name = `${stem}_${count}`;
      if (this.#taken.size && this.#taken.has(name)) continue;
      counts.set(stem, count);
      return name;
    }
  }

  /** The name of something that is declared once for `owner`. `declare` may itself ask for it. */
  once(owner: unknown, hint: string, make: (name: string) => void, name?: string): string {
    const names = this.#memo.get(owner) ?? this.#memo.set(owner, new Map()).get(owner)!;
    if (!names.has(hint)) make(names.set(hint, name ?? this.name(`_ad_${hint}`)).get(hint)!);
    return names.get(hint)!;
  }

  imported(source: string, name: string): t.Identifier {
    const names = this.#imports.get(source) ?? this.#imports.set(source, new Map()).get(source)!;
    return identifier(names.get(name) ?? names.set(name, this.name(`_ad_${name.replace(/^_ad_?/, '')}`)).get(name)!);
  }

  helper(name: string): t.Identifier {
    return this.imported(this.#internal, name);
  }

  /** How this module names what `importer` imports as `source`, or without a source `importer` itself. The user's own words come first. */
  specifier(importer: Module, source: string | undefined): string {
    const { current, surroundings: { host } } = this.graph;
    if (importer === current && source) return source;
    const isPath = !!source && /^\.\.?\//.test(source), file = source ? host.resolve(source, importer.file) ?? (isPath ? resolve(dirname(importer.file), source) : undefined) : importer.file;
    const known = [...(source && !isPath ? [source] : []), ...new Set([...current.syntax.imports.values()].map((link) => link.source))];
    const same = file ? known.find((candidate) => !this.graph.isRuntime(candidate) && host.resolve(candidate, current.file) === file) : source;
    const path = same ?? relative(dirname(current.file), file!).replaceAll('\\', '/');
    return same ?? (path.startsWith('../') || isAbsolute(path) ? path : `./${path}`);
  }

  atStart({ node }: Scope, statement: t.Statement): void {
    (this.#starts.get(node) ?? this.#starts.set(node, []).get(node)!).push(statement);
  }

  later(edit: () => void): void {
    this.#edits.push(edit);
  }

  apply(): void {
    const { program } = this.graph.current.syntax;
    for (const edit of this.#edits) edit();
    this.#dropUnusedImports(program);
    for (const [node, statements] of this.#starts) if (node !== program) bodyOf(node).unshift(...statements);
    // After the last import, so that modules still run in their own order; before any other statement.
    const firstOther = program.body.findIndex(({ type }) => type !== 'ImportDeclaration');
    program.body.splice(firstOther < 0 ? program.body.length : firstOther, 0, ...this.#starts.get(program) ?? []);
    const end = program.body.findLastIndex((node) => 'source' in node && node.source) + 1;
    program.body.splice(end, 0, ...[...this.#imports].flatMap(([source, names]) => this.#importOf(source, names)));
  }

  /** An operator whose every call has been replaced would draw a warning from the bundler. A component's markup may still use it. */
  #dropUnusedImports(program: t.Program): void {
    for (const node of program.body) {
      if (node.type !== 'ImportDeclaration' || !this.graph.isRuntime(node.source.value) || /\.(vue|svelte)$/.test(this.graph.current.file)) continue;
      node.specifiers = node.specifiers.filter(({ local }) =>
        this.graph.current.syntax.text.split(new RegExp(`\\b${local.name.replaceAll('$', '\\$')}\\b`)).length - 2 !== (this.replaced.get(local.name) ?? -1));
    }
  }

  #importOf(source: string, names: Map<string, string>): t.Statement[] {
    const from = t.stringLiteral(source), named = [...names].filter(([name]) => name !== '*'), all = names.get('*');
    if (this.graph.current.syntax.program.sourceType === 'script') {
      return named.map(([name, local]) => declare('const', [identifier(local), member(call(identifier('require'), literal(source)), name)]));
    }
    const specifiers = named.map(([name, local]) => t.importSpecifier(identifier(local), t.isValidIdentifier(name, false) ? identifier(name) : t.stringLiteral(name)));
    return [...(named.length ? [t.importDeclaration(specifiers, from)] : []), ...(all ? [t.importDeclaration([t.importNamespaceSpecifier(identifier(all))], t.cloneNode(from))] : [])];
  }
}
