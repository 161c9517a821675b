// Bundles src/ into dist/: the library as ES modules, and the command as CommonJS.
// Node starts a few CommonJS chunks much sooner than a hundred modules, and start-up is most of a small check.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const external = [/^node:/, ...Object.keys(dependencies)];

const workers = readdirSync('src/node')
  .filter((file) => file.endsWith('-worker.ts'))
  .map((file) => [file.replace(/\.ts$/, ''), `src/node/${file}`]);
const packages = ['bdd', 'qmdd', 'pidd'].map((name) => [name, `src/${name}/index.ts`]);

const commands = readdirSync('src/cli/commands')
  .map((file) => file.replace(/\.ts$/, ''))
  .filter((name) => name !== 'check');
writeFileSync(
  'src/cli/commands.generated.ts',
  `import type { CommandModule } from './command.js';
export const COMMANDS: Record<string, () => Promise<CommandModule>> = {${commands.map((name) => `'${name}': () => import('./commands/${name}.js')`)}};`,
);

for (const file of existsSync('dist') ? readdirSync('dist') : []) {
  if (file !== 'types') rmSync(`dist/${file}`, { recursive: true });
}
await build({
  input: Object.fromEntries(
    [['index', 'src/index.ts'], ['node', 'src/node/index.ts'], ...packages, ...workers].filter(([, p]) =>
      existsSync(p),
    ),
  ),
  platform: 'neutral',
  external,
  output: { dir: 'dist', format: 'esm', chunkFileNames: 'chunk-[name]-[hash].js', comments: false },
});
await build({
  input: { cli: 'src/cli/main.ts' },
  platform: 'node',
  external,
  output: {
    dir: 'dist',
    format: 'cjs',
    entryFileNames: 'cli.cjs',
    chunkFileNames: 'cli-[name]-[hash].cjs',
    comments: false,
    strict: true,
  },
});
chmodSync('dist/cli.cjs', 0o755);
