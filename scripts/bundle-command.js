// Bundles the command for src/cli/launcher.ts: chunks of CommonJS, each wrapped as a function, and their bytecode.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'rolldown';

/** Packages that every run needs. Node would take longer to find and compile them than the rest takes to load. */
const INLINED = ['commander'];

/**
 * Most runs end before V8's optimiser has caught up. With less inlining and peeling its code comes much sooner, and is
 * up to a fifth slower. Gates outlive the young heap, so that grows in fewer steps.
 */
const V8_FLAGS = '--max-inlined-bytecode-size=30 --no-turbo-loop-peeling --semi-space-growth-factor=8';

const noticeOf = (name) => `/* ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}*/`;

/** Commander can start other programs as commands. We have none, and the module brings all of Node's networking. */
const withoutChildProcess = {
  name: 'without-child-process',
  transform: {
    filter: { id: /commander[\\/]lib[\\/]command\.js$/ },
    handler: (code) => code.replace("require('node:child_process')", 'undefined'),
  },
};

/** Hands `import()` of a package to the launcher. */
const throughLauncher = {
  name: 'through-launcher',
  transform: {
    filter: { code: 'import(' },
    handler: (code) =>
      code.replace(/\bawait import\('([^.'][^']*)'\)/g, (_, name) => `await importPackage('${name}')`),
  },
};

/** V8 compiles a function when it is first called, unless told otherwise. It takes a cache only under the flags of its making. */
function writeBytecode(file, source) {
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename: file });
  setFlagsFromString(`--lazy ${V8_FLAGS}`);
  writeFileSync(`${file}.${process.version}-${process.arch}.bytecode`, script.createCachedData());
}

export async function bundleCommand(external) {
  const options = { platform: 'node', external: external.filter((name) => !INLINED.includes(name)) };
  const output = { dir: 'dist', format: 'cjs', comments: false, strict: true };
  const chunks = await build({
    ...options,
    input: 'src/cli/main.ts',
    plugins: [withoutChildProcess, throughLauncher],
    write: false,
    output: { ...output, entryFileNames: 'cli-main.cjs', chunkFileNames: 'cli-[name]-[hash].cjs' },
  });
  for (const { fileName, code, isEntry } of chunks.output) {
    if (/(?<![.\w])import\(/.test(code))
      throw new Error(`${fileName} has an import() that the launcher cannot serve`);
    const notices = isEntry ? INLINED.map(noticeOf).join('\n') : '';
    const source = `(function (exports, require, __filename, importPackage, performance) {${code}\n})\n${notices}`;
    writeFileSync(`dist/${fileName}`, source);
    writeBytecode(`dist/${fileName}`, source);
  }
  await build({
    ...options,
    input: 'src/cli/launcher.ts',
    transform: { define: { V8_FLAGS: JSON.stringify(V8_FLAGS) } },
    output: { ...output, entryFileNames: 'cli.cjs' },
  });
  chmodSync('dist/cli.cjs', 0o755);
}
