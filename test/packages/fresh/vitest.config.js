// `npm run test:fresh`. These tests install from the registry and take minutes, so `npm test` leaves them out.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/packages/fresh/*.fresh.js'],
    globalSetup: 'test/packages/fresh/publish.js',
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 600_000,
    server: { deps: { external: [/packages\/[^/]+\/dist/] } },
  },
});
