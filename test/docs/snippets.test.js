// A line of a snippet that ends in a comment with a value, such as `f(2); // about [0.5, 1]`, claims that value.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { rollup } from 'rollup';
import { build } from 'vite';
import { describe, expect, test } from 'vitest';
import * as runtime from 'autodiff-runtime';
import { app, SLOPE } from '../hosts/support.js';
import { filesOf, PAGES, snippetsOf } from '../support/docs.js';
import { numbersOf } from '../support/oracle.js';
import { compile, importFile, withProject } from '../support/project.js';

const CLAIM = /^(?!const |let |\s)(.+); +\/\/ (about )?(.+)$/gm, IMPORT = /^import .* from 'autodiff-runtime';$/gm;

/** The snippets of a page as one program, each in a block inside the one before, so that it sees their names. */
function programOf(snippets) {
  const bodies = snippets.map(({ code }) => code.replace(IMPORT, '').replace(CLAIM, (_, expression, about, value) =>
    `claims.push([${JSON.stringify(expression)}, ${expression}, ${value.replace(/(\w+Array) (\[.*?\])/g, '$1.from($2)')}, ${JSON.stringify(about && value)}]);`));
  return `import { ${Object.keys(runtime)} } from 'autodiff-runtime';\nexport const claims = [];\n${bodies.map((body) => `{\n${body}`).join('')}${'}'.repeat(bodies.length)}`;
}

describe.each(PAGES.map((page) => [page, snippetsOf(page).filter(({ file }) => !file)]).filter(([, snippets]) => snippets.length))('%s', (_, snippets) => {
  test('its snippets give what they say', async () => {
    const { claims } = await compile(programOf(snippets));
    expect(claims).not.toEqual([]);
    for (const [expression, found, claimed, rounded] of claims) {
      const digits = rounded?.match(/-?[\d.]+/g).map((number) => Math.max(1, number.split('.')[1]?.length ?? 0));
      if (digits) expect(numbersOf(found).map((number, i) => +number.toFixed(digits[i]) + 0), expression).toEqual(numbersOf(claimed));
      else expect(found, expression).toEqual(claimed);
    }
  });

  test('a snippet that imports from the runtime imports all that it calls', () => {
    for (const { code } of snippets) {
      const imported = code.match(IMPORT)?.[0].match(/\w+/g), called = Object.keys(runtime).filter((name) => new RegExp(`(?<![.\\w])${name}\\(`).test(code));
      expect(imported ?? called, code).toEqual(expect.arrayContaining(called));
    }
  });
});

describe('the files that the docs show', () => {
  const printed = (root, file) => execFileSync(process.execPath, [join(root, file)], { encoding: 'utf8' });
  const viteBuild = (root, ssr) => build({ root, logLevel: 'silent', configLoader: 'native', build: { ssr } });

  test("the README's app prints what it says", () => {
    const files = Object.fromEntries(Object.entries(filesOf('README.md')).map(([name, code]) => [name, code.replace('autodiff-kit/vite', 'vite-plugin-ad').replace('autodiff-kit', 'autodiff-runtime')]));
    return withProject(files, async (root) => {
      await viteBuild(root, 'src/main.js');
      expect(JSON.parse(printed(root, 'dist/main.js'))).toEqual(JSON.parse(/; \/\/ (.*)/.exec(files['src/main.js'])[1]));
    });
  });

  test('the set-up for Vite', () => withProject({ ...app, ...filesOf('docs/hosts.md') }, async (root) => {
    await viteBuild(root, 'main.js');
    expect((await importFile(join(root, 'dist/main.js'))).slope).toBe(SLOPE);
  }));

  test('the set-up for Rollup', () => withProject({ ...app, ...filesOf('docs/hosts.md') }, async (root) => {
    const { default: config } = await importFile(join(root, 'rollup.config.js'));
    await (await rollup({ ...config, input: join(root, 'main.js') })).write({ dir: join(root, config.output.dir) });
    expect((await importFile(join(root, 'dist/main.js'))).slope).toBe(SLOPE);
  }));
});
