import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/command-table.js';
import { revdd, ROOT } from '../support/cli.js';

describe('revdd', () => {
  it.each(Object.keys(COMMANDS))('%s has help with an example and the shared options', (name) => {
    const { status, stdout } = revdd([name, '--help']);
    expect(status).toBe(0);
    for (const part of ['--json', '--timeout', `Example:\n  revdd ${name} `]) expect(stdout).toContain(part);
  });

  it("prints the package's version", () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(revdd(['--version']).stdout).toBe(`${version}\n`);
  });

  it('suggests a command for a mistyped one', () => {
    const { status, stderr } = revdd(['chekc']);
    expect(status).toBe(2);
    expect(stderr).toContain('Did you mean check?');
  });
});
