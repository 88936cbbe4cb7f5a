import { expect, test } from 'vitest';
import { app, SLOPE } from '../../hosts/support.js';
import { freshApp, npx, slopeIn } from './support.js';

const withProject = freshApp({ tools: ['webpack@5', 'webpack-cli@6', 'babel-loader@10', '@babel/core@7'] });

const files = {
  ...app,
  'webpack.config.js': `
    export default {
      mode: 'production',
      entry: './main.js',
      experiments: { outputModule: true },
      output: { filename: 'main.js', library: { type: 'module' } },
      module: { rules: [{ test: /\\.js$/, exclude: /node_modules/, loader: 'babel-loader', options: { plugins: ['babel-plugin-ad'] } }] },
    };`,
};

test('webpack with babel-loader', () => withProject(files, (root) => {
  npx(root, 'webpack');
  expect(slopeIn(root, 'dist/main.js')).toBe(SLOPE);
}));
