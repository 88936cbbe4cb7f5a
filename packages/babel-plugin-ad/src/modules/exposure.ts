// What a module with a tag, or in `follow`, adds so that derivatives elsewhere can reach its private parts.
// The module's own build and its importers' builds both work this out, from the same text.
import * as t from '@babel/types';
import { constantsOf, declarationsOf, freeNames, keyOf, unwrap } from '../syntax/scan.ts';
import { hasPrivateMembers } from './classes.ts';
import type { Outline } from './outline.ts';

export const exposedName = (name: string): string => `_ad_${name}`;
export const setterName = (name: string): string => `_adSet_${name}`;
export const privateAccessor = (kind: 'get' | 'set', key: string): string => `_ad_${kind}_${key.slice(key.lastIndexOf('#') + 1)}`;

/** Whether this plugin has run on the text already, as it has on a library that was built with it. */
export const isCompiled = (text: string): boolean => /\b_ad(_|Set_|Blank\b)|from\s*['"]autodiff-\w+\/internal['"]/.test(text);

export interface Exposure {
  /** Private bindings that gain an export. */
  bindings: Set<string>;
  /** Variables that gain an exported setter. */
  setters: Set<string>;
}

const isLiteral = (node: t.Node): boolean => node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && !!node.init && /^(Numeric|String|Boolean)Literal$/.test(unwrap(node.init).type);

const exposures = new WeakMap<t.Program, Exposure>();

/** Whatever the exports can reach. Components are left alone, since new exports would cost them their hot reloading. */
function reachable({ program, exports }: Outline): Exposure {
  const declared = new Map<string, t.Node[]>(), reached = new Set<string>(), setters = new Set<string>();
  const add = (name: string, node: t.Node): void => { declared.set(name, [...(declared.get(name) ?? []), node]); };
  for (const [name, node] of declarationsOf(program)!) add(name, node);
  const changed = new Set<string>();
  for (const statement of program.body) {
    const patch = statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression' && t.isFunction(statement.expression.right) ? statement.expression : undefined;
    const [owner] = patch ? freeNames(patch.left).keys() : [];
    if (declared.has(owner)) add(owner, patch!.right);
    for (const [name, assigned] of freeNames(statement)) if (assigned) changed.add(name);
  }
  const visit = (node: t.Node): void => {
    const names = freeNames(node.type === 'VariableDeclarator' ? node.init ?? node : node);
    if (names.has('<jsx>')) return;
    for (const [name, assigned] of names) {
      if (!declared.has(name)) continue;
      if (assigned) setters.add(name);
      if (reached.size < reached.add(name).size) declared.get(name)!.forEach(visit);
    }
  };
  const exported = new Set([...exports.values()]);
  for (const item of exported) {
    if (typeof item === 'string') declared.get(item)?.forEach(visit);
    else if ('type' in item) visit(item.declaration);
  }
  const isConstant = (name: string): boolean => !changed.has(name) && declared.get(name)!.length === 1 && isLiteral(declared.get(name)![0]);
  return { bindings: new Set([...reached].filter((name) => !exported.has(name) && !isConstant(name))), setters };
}

function everything({ program, exports }: Outline): Exposure {
  const declared = declarationsOf(program)!, exported = new Set([...exports.values()]), constants = constantsOf(program);
  const bindings = declared.filter(([name, node]) => !exported.has(name) && !(constants.has(node) && isLiteral(node)));
  return { bindings: new Set(bindings.map(([name]) => name)), setters: new Set(declared.filter(([, node]) => node.type === 'VariableDeclarator' && !constants.has(node)).map(([name]) => name)) };
}

/** A module of this many characters is a whole library, in which finding what is reachable takes longer than exposing it all. */
const LARGE = 200_000;

export function exposureOf(outline: Outline): Exposure {
  const { program, text } = outline;
  return exposures.get(program) ?? exposures.set(program, text.length > LARGE ? everything(outline) : reachable(outline)).get(program)!;
}

export const setterSource = (name: string): string => `function ${setterName(name)}(_ad) { ${name} = _ad; }`;

/** The statements to append to the module. */
export function exposureSource(outline: Outline): string {
  const { bindings, setters } = exposureOf(outline), list = [...bindings].map((name) => `${name} as ${exposedName(name)}`);
  return [...(list.length ? [`export { ${list.join(', ')} };`] : []), ...[...setters].map((name) => `export ${setterSource(name)}`)].join('\n');
}

/** Changes that let compiled code reach a class's private fields, and make an instance that has run no initialiser. */
export interface ClassHooks {
  node: t.Class;
  /** Source for the end of the class body. */
  members: string;
  /** Source for the start of the constructor. */
  prologue: [t.ClassMethod, string] | undefined;
  /** The fields whose initialisers are skipped while `BLANK` is set. */
  fields: (t.ClassProperty | t.ClassPrivateProperty)[];
}

export const BLANK = '_adBlank';

/** The hooks for those of `classes` that have private members, and for the ones among them that those extend. */
export function classHooks(classes: Map<t.Class, string | undefined>): ClassHooks[] {
  const hooked = new Set([...classes.keys()].filter(hasPrivateMembers));
  for (const { superClass } of hooked) for (const [node, name] of classes) if (t.isIdentifier(superClass, { name: name ?? '' })) hooked.add(node);
  return [...hooked].map((node) => {
    const items = node.body.body, constructor = items.find((item) => t.isClassMethod(item, { kind: 'constructor' })) as t.ClassMethod | undefined;
    const members = items.filter((item) => item.type === 'ClassPrivateProperty').map((item) => keyOf(item)!).map((key) =>
      `static ${privateAccessor('get', key)}(o) { return o.${key}; } static ${privateAccessor('set', key)}(o, v) { o.${key} = v; }`);
    const fields = items.filter((item) => item.type === 'ClassProperty' || item.type === 'ClassPrivateProperty')
      .filter((item) => !item.static && item.value && !t.isFunction(item.value) && !/Literal$/.test(item.value.type));
    const prologue = `if (${BLANK}.active) { ${node.superClass ? 'super(...arguments); ' : ''}return; }`;
    return { node, members: members.join(' '), prologue: constructor && [constructor, prologue], fields };
  });
}

/** The classes that top-level declarations name. */
export function topClasses(program: t.Program): Map<t.Class, string | undefined> {
  const values = declarationsOf(program)!.map(([name, node]) => [node.type === 'VariableDeclarator' && node.init ? unwrap(node.init) : node, name] as const);
  const anonymous = program.body.flatMap((node) => (node.type === 'ExportDefaultDeclaration' ? [[node.declaration, undefined] as const] : []));
  return new Map([...anonymous, ...values].filter((entry): entry is [t.Class, string] => t.isClass(entry[0])));
}
