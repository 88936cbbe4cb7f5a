import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

function programOf(config) {
  const { fileNames, options } = ts.parseJsonConfigFileContent(ts.readConfigFile(config, ts.sys.readFile).config, ts.sys, dirname(config), undefined, config);
  return ts.createProgram(fileNames, options);
}

const errorsIn = (program) => ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
const program = programOf(at('tsconfig.json'));

test('results are inferred, and misuse is a type error', () => expect(errorsIn(program)).toBe(''));

test('the examples site has no type errors', () => expect(errorsIn(programOf(at('../../examples/site/tsconfig.json')))).toBe(''));

test.each(['runtime', 'babel-plugin-ad', 'vite-plugin-ad'])('every export of %s has hover docs', (folder) => {
  const checker = program.getTypeChecker();
  const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(at(`../../packages/${folder}/dist/index.d.ts`))));
  const declared = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  expect(exports).not.toEqual([]);
  expect(exports.filter((symbol) => declared(symbol).getDocumentationComment(checker).length === 0).map(({ name }) => name)).toEqual([]);
});
