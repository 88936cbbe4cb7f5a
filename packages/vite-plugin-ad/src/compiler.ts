// Everything that calls Babel.
import { transformSync, type PluginObj } from '@babel/core';
import ad, { expose } from 'babel-plugin-ad';
import { isPackageFile, parserPlugins } from 'babel-plugin-ad/filter';
import type { Options } from 'babel-plugin-ad/host';
import MagicString from 'magic-string';
import { isCommonJs } from './ids.ts';

export interface Output {
  code: string;
  map: { version: number; sources: string[]; sourcesContent?: string[]; names: string[]; mappings: string };
}

export interface Script {
  code: string;
  file: string;
  /** For a script inside a component, the extension that it would have as a file. */
  lang?: string;
}

/** Vue's `<script setup>` may not export, and Svelte takes exports for props. No derivative imports from a component. */
const withoutAddedExports: PluginObj = {
  visitor: {},
  post({ ast: { program } }) {
    program.body = program.body.flatMap((node) => (node.type === 'ExportNamedDeclaration' && !node.loc ? (node.declaration ?? []) : node));
  },
};

export function compile({ code, file, lang }: Script, root: string, options: Options): Output {
  const mayBeCommonJs = isCommonJs(file) || isPackageFile(file);
  const result = transformSync(code, {
    filename: file,
    cwd: root,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    compact: false,
    sourceType: mayBeCommonJs ? 'unambiguous' : 'module',
    sourceMaps: true,
    sourceFileName: file,
    // The bundler chains the maps itself. Babel's types lack this value.
    inputSourceMap: false as unknown as undefined,
    parserOpts: {
      plugins: parserPlugins(lang ? `${file}.${lang}` : file, code),
      allowReturnOutsideFunction: mayBeCommonJs,
      // A component may export what its markup or its other script declares.
      allowUndeclaredExports: lang !== undefined,
    },
    plugins: [[ad, options], ...(lang ? [withoutAddedExports] : [])],
  });
  return { code: result!.code!, map: result!.map! };
}

/** Adds the exports that derivatives elsewhere need to a followed module, without a Babel pass. */
export function exposePrivates({ code, file }: Script, runtime: string | undefined): Output | undefined {
  const insertions = expose(code, file, runtime);
  if (insertions.length === 0) return undefined;
  const text = new MagicString(code);
  for (const insertion of insertions) text.appendLeft(insertion.at, insertion.text);
  // A mapping for each word takes long on a large package, and insertions leave the other columns in place.
  return { code: text.toString(), map: text.generateMap({ source: file, hires: isPackageFile(file) ? false : 'boundary' }) };
}
