import { codeFrameColumns } from '@babel/code-frame';
import { type Builder, constant } from '../ir/build.ts';
import type { Obstacle, Site } from '../ir/types.ts';
import { chainOf } from '../ir/walk.ts';
import { closedModule, type Message, unsupportedSyntax } from './catalogue.ts';

const isVisible = ({ module, node }: Site): boolean => !!node.loc && !module.graph.isPrelude(module);

/** The calls that lead to `site`, innermost first, without the prelude's: its code belongs to whoever called it. */
function visibleChain(site: Site): Site[] {
  const chain = chainOf(site).filter(isVisible);
  return chain.length ? chain : [site];
}

export function placeOf(site: Site): string {
  let visible: Site | undefined = site;
  while (visible && !isVisible(visible)) visible = visible.caller;
  const { module, node } = visible ?? site;
  return `${module.label}:${node.loc?.start.line ?? 1}`;
}

export const obstacleMessage = ({ code, what, owner }: Obstacle): Message => (code === 'closed-module' ? closedModule(what, owner!) : unsupportedSyntax(what));

/** Leaves a refusal for the run to reach. */
export const throwRefusal = (b: Builder, { code, text }: Message): void => void b.emit({ op: 'throw' }, [b.native('refusal', constant(code), constant(text))]);

export function describe(message: Message, site: Site): string {
  const [first, ...callers] = visibleChain(site), { start, end } = first.node.loc!;
  const range = { start: { line: start.line, column: start.column + 1 }, ...(end.line === start.line && { end: { line: end.line, column: end.column + 1 } }) };
  const frame = codeFrameColumns(first.module.syntax.text, range, { linesAbove: 1, linesBelow: 1 }).replace(/^(.{200}).+$/gm, '$1…');
  const places = [...new Set([first, ...callers].map(placeOf))];
  return [`${places[0]}: ${message.text} [${message.code}]`, frame, ...places.slice(1).map((place) => `  called from ${place}`)].join('\n');
}

/** Collects a file's problems, so that one build reports them all. */
export class Report {
  #problems = new Map<string, [Message, Site]>();
  #warnings = new Set<string>();
  #warn: (text: string) => void;

  constructor(warn: (text: string) => void) {
    this.#warn = warn;
  }

  warn(message: Message, site: Site): true {
    const text = describe(message, site);
    if (this.#warnings.size < this.#warnings.add(text).size) this.#warn(text);
    return true;
  }

  add(message: Message, site: Site): void {
    const key = `${placeOf(site)} ${message.text}`;
    if (!this.#problems.has(key)) this.#problems.set(key, [message, site]);
  }

  throwIfAny(): void {
    const problems = [...this.#problems.values()];
    if (!problems.length) return;
    const [[{ code }, site]] = problems, chain = visibleChain(site);
    // A bundler shows the position under the name of the file that it was compiling.
    const { module, node } = chain.find((link) => link.module === link.module.graph.current) ?? chain[0], { line, column } = node.loc!.start;
    const message = problems.map((problem) => describe(...problem)).join('\n\n');
    throw Object.assign(new Error(message), { code, loc: { file: module.file, line, column } });
  }
}
