// The manual's pages, and the code in them.
import { readdirSync, readFileSync } from 'node:fs';

export const urlOf = (page) => new URL(`../../${page}`, import.meta.url);

export const PAGES = ['README.md', 'examples/README.md', ...readdirSync(urlOf('docs')).filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)];

export const textOf = (page) => readFileSync(urlOf(page), 'utf8').replaceAll('\r\n', '\n');

/** Each block of JavaScript. One that opens with a file's name in a comment is that `file`. */
export const snippetsOf = (page) => [...textOf(page).matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => ({ code, file: /^\/\/ (\S+\.c?js)\n/.exec(code)?.[1] }));

/** The files that a page shows, by name. */
export const filesOf = (page) => Object.fromEntries(snippetsOf(page).flatMap(({ code, file }) => (file ? [[file, code]] : [])));
