// Bundles src/ into dist/. Loading a few chunks in place of a hundred modules is most of
// what keeps the command's start-up short.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function entriesIn(folder, suffix, prefix = '') {
  const files = readdirSync(folder).filter((file) => file.endsWith(suffix));
  return files.map((file) => [prefix + file.replace(/\.ts$/, ''), `${folder}/${file}`]);
}

const entries = [
  ['index', 'src/index.ts'],
  ...['bdd', 'qmdd', 'pidd'].map((name) => [name, `src/${name}/index.ts`]),
  ['cli', 'src/cli/main.ts'],
  ...entriesIn('src/cli/commands', '.ts', 'command-'),
  ...entriesIn('src/node', '-worker.ts'),
].filter(([, path]) => existsSync(path));

for (const file of existsSync('dist') ? readdirSync('dist') : []) {
  if (file.endsWith('.js')) rmSync(`dist/${file}`);
}
await build({
  input: Object.fromEntries(entries),
  platform: 'neutral',
  external: [/^node:/, ...Object.keys(dependencies)],
  output: { dir: 'dist', format: 'esm', chunkFileNames: 'chunk-[name]-[hash].js', comments: false },
});
chmodSync('dist/cli.js', 0o755);
