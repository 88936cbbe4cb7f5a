import { basename } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { freshApp, npx } from './support.js';

const withProject = freshApp({ tools: ['publint@0.3', '@arethetypeswrong/cli@0.18'] });

describe.each(inject('tarballs').map((path) => [basename(path), path]))('%s', (_, tarball) => {
  test('passes publint', () => withProject({}, (root) => expect(npx(root, 'publint', '--strict', tarball)).toContain('All good')));
  test('passes attw', () => withProject({}, (root) => npx(root, 'attw', '--profile', 'esm-only', tarball)));
});
