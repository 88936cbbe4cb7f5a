// As much of node:fs, node:url and node:crypto as the compiler uses. The only files are those of its prelude.
import { basename } from 'pathe';

const sources = import.meta.glob<string>('../../../packages/babel-plugin-ad/src/prelude/*.ts', { query: '?raw', import: 'default', eager: true });
const prelude = new Map(Object.entries(sources).map(([path, text]) => [basename(path), text]));

export const readFileSync = (path: string): string | undefined => prelude.get(basename(path));
export const existsSync = (): boolean => false;
export const realpathSync = (path: string): string => path;
export const fileURLToPath = (url: URL): string => url.pathname;

/** FNV-1a. The hash only tells the closures of one small module apart. */
export const createHash = () => ({
  update: (text: string) => ({
    digest: () => ([...text].reduce((hash, character) => Math.imul(hash ^ character.charCodeAt(0), 16777619), 2166136261) >>> 0).toString(36),
  }),
});

export default {};
