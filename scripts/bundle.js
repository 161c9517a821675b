// Bundles src/ into dist/: the library as ES modules, and the command as bundle-command.js says.
// The playground takes as long again, so it is built only with --playground, or if it is missing.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'rolldown';
import { buildPlayground, isBuilt } from './build-playground.js';
import { bundleCommand } from './bundle-command.js';

const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const external = [/^node:/, ...Object.keys({ ...dependencies, ...optionalDependencies })];

const workers = readdirSync('src/node')
  .filter((file) => file.endsWith('-worker.ts'))
  .map((file) => [file.replace(/\.ts$/, ''), `src/node/${file}`]);
const packages = ['bdd', 'qmdd', 'pidd'].map((name) => [name, `src/${name}/index.ts`]);

for (const file of existsSync('dist') ? readdirSync('dist') : []) {
  if (file !== 'types' && file !== 'playground') rmSync(`dist/${file}`, { recursive: true });
}
await build({
  input: {
    index: 'src/index.ts',
    node: 'src/node/index.ts',
    ...Object.fromEntries([...packages, ...workers]),
  },
  platform: 'neutral',
  external,
  output: { dir: 'dist', format: 'esm', chunkFileNames: 'chunk-[name]-[hash].js', comments: false },
});
await bundleCommand(external);
if (process.argv.includes('--playground') || !isBuilt()) await buildPlayground();
