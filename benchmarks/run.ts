// Runs the suites in benchmarks/suites/ and prints their tables as Markdown.
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Suite } from './support/harness.js';

const { values, positionals } = parseArgs({
  options: {
    shared: { type: 'string', default: '../shared' },
    only: { type: 'string', default: '' },
    baseline: { type: 'string' },
  },
  allowPositionals: true,
});
const available = readdirSync(join(import.meta.dirname, 'suites')).map((file) => file.replace(/\.ts$/, ''));
const unknown = positionals.filter((name) => !available.includes(name));
if (unknown.length > 0) {
  console.error(`No suite ${unknown.join(', ')}. There are: ${available.join(', ')}.`);
  process.exit(2);
}

const shared = existsSync(join(values.shared, 'corpus')) ? resolve(values.shared) : undefined;
if (!shared) console.log(`No corpus at ${values.shared} (see --shared): only generated cases run.\n`);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);

const baseline = values.baseline && resolve(values.baseline);
if (baseline && !existsSync(join(baseline, 'dist/cli.cjs'))) {
  console.error(`--baseline needs a checkout of revdd that is built, and ${baseline} has no dist/cli.cjs.`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'revdd-bench-'));
try {
  for (const name of positionals.length > 0 ? positionals : available) {
    console.log(`\n## ${name}\n`);
    const { default: suite } = (await import(`./suites/${name}.js`)) as { default: Suite };
    await suite({ shared, scratch, baseline, wanted: (label) => new RegExp(values.only).test(label) });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
