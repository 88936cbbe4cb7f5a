// What a module's text says about its imports and exports. This is kept between compilations.
import { parse } from '@babel/parser';
import type * as t from '@babel/types';
import { parserPlugins } from '../filter.ts';
import { isTypeOnly, namesIn } from '../syntax/scan.ts';
import { findTags, type Tags } from '../syntax/tags.ts';

/** An export of another module. `name` is `*` for its namespace. */
export interface Link {
  source: string;
  name: string;
}

export interface Outline {
  text: string;
  program: t.Program;
  tags: Tags;
  imports: Map<string, Link>;
  /** Each export: a local name, another module's export, or an anonymous default. */
  exports: Map<string, string | Link | t.ExportDefaultDeclaration>;
  /** The sources of `export *`. */
  stars: string[];
}

const nameOf = (node: t.Identifier | t.StringLiteral): string => (node.type === 'Identifier' ? node.name : node.value);

function addExports({ exports }: Outline, node: t.ExportNamedDeclaration): void {
  const { declaration, source } = node;
  if (declaration && !isTypeOnly(declaration)) {
    const ids = declaration.type === 'VariableDeclaration' ? declaration.declarations.map(({ id }) => id) : [(declaration as t.FunctionDeclaration).id!];
    for (const name of ids.flatMap(namesIn)) exports.set(name, name);
  }
  for (const specifier of node.specifiers) {
    if (specifier.type === 'ExportSpecifier' && specifier.exportKind === 'type') continue;
    const name = specifier.type === 'ExportSpecifier' ? nameOf(specifier.local) : '*';
    exports.set(nameOf(specifier.exported), source ? { source: source.value, name } : name);
  }
}

export function outlineOf(text: string, { program, comments }: t.File): Outline {
  const outline: Outline = { text, program, tags: findTags(text, program, comments ?? []), imports: new Map(), exports: new Map(), stars: [] };
  for (const node of program.body) {
    if (node.type === 'ImportDeclaration') {
      for (const specifier of node.specifiers) {
        const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
        outline.imports.set(specifier.local.name, { source: node.source.value, name });
      }
    } else if (node.type === 'ExportDefaultDeclaration' && !isTypeOnly(node.declaration)) {
      const { declaration } = node, id = declaration.type === 'Identifier' ? declaration : /Declaration$/.test(declaration.type) && (declaration as t.ClassDeclaration).id;
      outline.exports.set('default', id ? id.name : node);
    } else if (node.type === 'ExportAllDeclaration' && node.exportKind !== 'type') outline.stars.push(node.source.value);
    else if (node.type === 'ExportNamedDeclaration' && node.exportKind !== 'type') addExports(outline, node);
  }
  return outline;
}

const MOST_KEPT = 2000;
const outlines = new Map<string, Outline>();

/** Undefined if the text does not parse: its own build reports that. */
export function parseOutline(file: string, text: string): Outline | undefined {
  let outline = outlines.get(file);
  if (outline?.text === text) return outline;
  try {
    outline = outlineOf(text, parse(text, { sourceType: 'module', plugins: parserPlugins(file, text), attachComment: false }));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
  if (outlines.size >= MOST_KEPT) outlines.clear();
  outlines.set(file, outline);
  return outline;
}
