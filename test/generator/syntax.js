import { parseSync, transformSync, traverse, types } from '@babel/core';

const options = { babelrc: false, configFile: false, browserslistConfigFile: false };

export const parse = (source) => parseSync(source, options);

/** Indents `source` and drops its needless parentheses. */
export const format = (source) => transformSync(source, { ...options, compact: false }).code;

export function nodesOf(ast) {
  const nodes = [];
  types.traverseFast(ast, (node) => void nodes.push(node));
  return nodes;
}

export function freeNames(ast) {
  let names;
  traverse(ast, {
    Program(path) {
      names = Object.keys(path.scope.globals);
      path.stop();
    },
  });
  return names;
}
