// The `<script>` blocks of Vue and Svelte files.
import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { hasWork } from 'babel-plugin-ad/filter';
import type { Output, Script } from './compiler.ts';

/** Comments are matched so that a script inside one is passed over. An attribute may hold `>`, as Vue's `generic` does. */
const BLOCK = /<!--[^]*?-->|(<script(?:\s(?:"[^"]*"|'[^']*'|[^>"'])*)?(?<!\/)>)([^]*?)<\/script\s*>/g;
const LANGUAGES: Record<string, string | undefined> = { js: 'js', javascript: 'js', module: 'js', jsx: 'jsx', ts: 'ts', typescript: 'ts', tsx: 'tsx' };

export interface Block extends Script {
  start: number;
  end: number;
}

function languageOf(tag: string): string | undefined {
  const attribute = (name: string): string | undefined => new RegExp(`\\s${name}\\s*=\\s*["']?(?:text/)?([^"'\\s>]+)`).exec(tag)?.[1];
  return LANGUAGES[attribute('lang') ?? attribute('type') ?? 'js'];
}

/** The blocks with work in them. Blanks stand for the text before each, so that positions are those of the file. */
export function scriptBlocks(source: string, file: string): Block[] {
  return [...source.matchAll(BLOCK)].flatMap(({ 1: tag, 2: body, index }) => {
    const lang = tag && languageOf(tag);
    if (!lang || !hasWork(body)) return [];
    const start = index + tag.length;
    return [{ code: source.slice(0, start).replace(/[^\r\n]/g, ' ') + body, file, lang, start, end: start + body.length }];
  });
}

/** The component with each of `blocks` replaced by its output. */
export function replaceBlocks(source: string, file: string, blocks: Block[], outputs: Output[]): Output {
  // Pieces are joined by line breaks, so that each keeps its own columns.
  const pieces: string[] = [];
  const lines: SourceMapSegment[][] = [];
  const keep = (start: number, end: number): void => {
    const before = source.slice(0, start).split('\n');
    const text = source.slice(start, end);
    pieces.push(text);
    text.split('\n').forEach((line, row) => {
      const shift = row === 0 ? before.at(-1)!.length : 0;
      lines.push(Array.from(line.matchAll(/\w+|\S/g), ({ index }) => [index, 0, before.length - 1 + row, index + shift]));
    });
  };

  let position = 0;
  blocks.forEach((block, index) => {
    const { code, map } = outputs[index];
    const mapped = decode(map.mappings);
    keep(position, block.start);
    pieces.push(code);
    code.split('\n').forEach((_, row) => lines.push((mapped[row] ?? []).map((segment) => segment.slice(0, 4) as SourceMapSegment)));
    position = block.end;
  });
  keep(position, source.length);
  return { code: pieces.join('\n'), map: { version: 3, sources: [file], sourcesContent: [source], names: [], mappings: encode(lines) } };
}
