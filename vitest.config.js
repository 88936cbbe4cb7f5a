import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['**/node_modules/**', '**/.scratch/**'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    // Compiled programs and the built packages are loaded by Node itself, as a user's would be.
    server: { deps: { external: [/\.scratch/, /packages\/[^/]+\/dist/] } },
  },
});
