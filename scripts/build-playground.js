// Builds the playground's static site. Every library that it uses is bundled, and its licence goes along.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'rolldown';

const SITE = 'dist/playground';

const COPIED = ['index.html', 'page.css', 'icon.svg'];
const SOLVERS = ['node_modules/cadical-wasm/dist/cadical.wasm', 'node_modules/highs/build/highs.wasm'];

const read = (path) => readFileSync(path, 'utf8');

function exampleFiles() {
  const names = readdirSync('examples').filter((name) => /\.(real|qasm|pla)$/.test(name));
  return JSON.stringify(Object.fromEntries(names.map((name) => [name, read(`examples/${name}`)])));
}

async function bundle(name) {
  const { output } = await build({
    input: `src/playground/${name}/main.ts`,
    platform: 'browser',
    // The solvers import these only when they run in Node.
    external: [/^node:/],
    // They make their files' URLs from the module's, and the worker looks only at the last name in those.
    transform: { define: { EXAMPLE_FILES: exampleFiles(), 'import.meta.url': '"revdd:/"' } },
    write: false,
    output: { format: 'iife', strict: true, codeSplitting: false, minify: true, comments: false },
  });
  return output[0];
}

/** As src/playground/page/parts.ts loads it. */
function writePart(name, text) {
  writeFileSync(`${SITE}/${name}.js`, `revddParts[${JSON.stringify(name)}] = ${JSON.stringify(text)};\n`);
}

function licences(modules) {
  const folders = modules.flatMap(
    (id) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/')) ?? [],
  );
  const notices = ['.', ...[...new Set(folders)].sort()].map((folder) => {
    const { name, version } = JSON.parse(read(join(folder, 'package.json')));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    if (!file) throw new Error(`${name} is in the playground, but has no licence file`);
    return `${name} ${version}\n\n${read(join(folder, file)).trim()}\n`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}

export const isBuilt = () => existsSync(`${SITE}/licences.txt`);

export async function buildPlayground() {
  rmSync(SITE, { recursive: true, force: true });
  mkdirSync(SITE, { recursive: true });
  const [page, worker] = [await bundle('page'), await bundle('worker')];
  writeFileSync(`${SITE}/page.js`, page.code);
  writePart('worker', worker.code);
  for (const path of SOLVERS) writePart(basename(path), readFileSync(path, 'base64'));
  for (const name of COPIED) copyFileSync(`src/playground/page/${name}`, join(SITE, name));
  // The mark tells a browser the encoding where the host does not.
  writeFileSync(`${SITE}/licences.txt`, `\ufeff${licences([...page.moduleIds, ...worker.moduleIds])}`);
}
