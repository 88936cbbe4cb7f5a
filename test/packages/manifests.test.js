import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const manifestOf = (folder) => JSON.parse(readFileSync(new URL(`../../${folder}/package.json`, import.meta.url), 'utf8'));
const [kit, ...parts] = ['.', 'packages/runtime', 'packages/babel-plugin-ad', 'packages/vite-plugin-ad'].map(manifestOf);

test('autodiff-kit has the dependencies and the version of the packages in it', () => {
  expect(kit.dependencies).toEqual(Object.assign({}, ...parts.map(({ dependencies }) => dependencies)));
  expect(parts.map(({ version }) => version)).toEqual(parts.map(() => kit.version));
});
