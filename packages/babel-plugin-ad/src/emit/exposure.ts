// Adds a module's exposure to it: as nodes to the module being compiled, and as text to one that only has to be followed.
import * as t from '@babel/types';
import { BLANK, classHooks, exposureSource, isCompiled, topClasses } from '../modules/exposure.ts';
import { type Outline, parseOutline } from '../modules/outline.ts';
import { forEachNode } from '../syntax/scan.ts';
import type { Additions } from './additions.ts';
import { conditional, identifier, literal, member, statementsFrom } from './nodes.ts';

const blankImport = (runtime: string): string => `import { blank as ${BLANK} } from ${JSON.stringify(`${runtime}/internal`)};`;

const membersFrom = (source: string): t.ClassBody['body'] => (statementsFrom(`class C extends B { ${source} }`)[0] as t.ClassDeclaration).body.body;

export function addExposure(additions: Additions): void {
  const { current: { syntax }, surroundings: { runtime } } = additions.graph, { program } = syntax, classes = topClasses(program);
  if (program.sourceType === 'script') return;
  if (syntax.text.includes('#')) forEachNode(program, (node) => { if (t.isClass(node) && !classes.has(node)) classes.set(node, node.id?.name); });
  const hooks = classHooks(classes), appended = statementsFrom(exposureSource(syntax));
  additions.later(() => {
    for (const { node, members, prologue, fields } of hooks) {
      node.body.body.push(...membersFrom(members));
      prologue?.[0].body.body.unshift(...(membersFrom(`constructor() { ${prologue[1]} }`)[0] as t.ClassMethod).body.body);
      for (const field of fields) field.value = conditional(member(identifier(BLANK), 'active'), literal(undefined), field.value!);
    }
    if (hooks.length) program.body.unshift(...statementsFrom(blankImport(runtime)));
    program.body.push(...appended);
  });
}

export interface Insertion {
  at: number;
  text: string;
}

function insertionsFor(outline: Outline, runtime: string): Insertion[] {
  const hooks = classHooks(topClasses(outline.program)), ending = [...(hooks.length ? [blankImport(runtime)] : []), exposureSource(outline)].join('\n');
  return [
    ...hooks.flatMap(({ node, members, prologue, fields }) => [
      { at: node.body.end! - 1, text: `; ${members} ` },
      ...(prologue ? [{ at: prologue[0].body.start! + 1, text: ` ${prologue[1]}` }] : []),
      ...fields.map(({ value }) => ({ at: value!.start!, text: `${BLANK}.active ? undefined : ` })),
    ]),
    ...(ending ? [{ at: outline.text.length, text: `\n${ending}\n` }] : []),
  ];
}

/** The text to insert in a followed module that has nothing else to compile, so that derivatives elsewhere can reach its private parts. */
export function expose(code: string, file: string, runtime = 'autodiff-runtime'): Insertion[] {
  const outline = isCompiled(code) ? undefined : parseOutline(file, code);
  return outline?.exports.size ? insertionsFor(outline, runtime) : [];
}
