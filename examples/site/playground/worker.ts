// Compiles and runs what was typed. In a worker, an endless loop can be stopped.
import '../shims/process.ts';
import { transformSync, type PluginItem } from '@babel/core';
// @ts-expect-error -- this package has no types
import typescript from '@babel/plugin-transform-typescript';
import * as runtime from 'autodiff-runtime';
import * as internal from 'autodiff-runtime/internal';
import ad, { type Host } from 'babel-plugin-ad';

export interface Request {
  source: string;
  xs: number[];
}

export interface Result {
  generated?: string;
  /** Null where the number is not finite. */
  curves?: [values: (number | null)[], slopes: (number | null)[]];
  /** Warnings, and then the error if there was one. */
  messages: string[];
  place?: { line: number; column: number };
}

const MODULES: Record<string, object> = { 'autodiff-runtime': runtime, 'autodiff-runtime/internal': internal };
Object.assign(globalThis, { MODULES });

const addressOf = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`;

/** Points imports at this worker's copy of the runtime. */
const link: PluginItem = {
  visitor: {
    ImportDeclaration({ node: { source } }) {
      const name = source.value;
      if (!Object.hasOwn(MODULES, name)) throw new Error(`Only 'autodiff-runtime' can be imported here, not '${name}'.`);
      source.value = addressOf(`export const { ${Object.keys(MODULES[name])} } = MODULES['${name}'];`);
    },
  },
};

const transform = (source: string, plugins: PluginItem[]): string =>
  transformSync(source, { filename: 'main.ts', compact: false, highlightCode: false, plugins })!.code!;

async function run({ source, xs }: Request): Promise<Result> {
  const result: Result = { messages: [] };
  const host: Host = { resolve: () => undefined, read: () => undefined, transforms: () => true, warn: (message) => result.messages.push(message) };
  try {
    result.generated = transform(source, [[ad, { host }], typescript]);
    const exports = await import(/* @vite-ignore */ addressOf(transform(result.generated, [link])));
    const curve = (name: string): (number | null)[] => {
      if (typeof exports[name] !== 'function') throw new Error(`Export a function named ${name}, from a number to a number.`);
      return xs.map((x) => exports[name](x)).map((y) => (Number.isFinite(y) ? y : null));
    };
    result.curves = [curve('f'), curve('slope')];
  } catch (error) {
    result.messages.push(error instanceof Error ? error.message.replace(/^\/main\.ts: /, '') : String(error));
    result.place = (error as { loc?: Result['place'] } | undefined)?.loc;
  }
  return result;
}

onmessage = async ({ data }: MessageEvent<Request>) => postMessage(await run(data));
postMessage('ready');
