import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCircuit, readSpecification, writeAtomically, writeDesign } from '../../src/node/files.js';
import { circuit, show } from '../support/circuits.js';
import { scratch } from '../support/cli.js';

const real = (header: string, gates: string) => `.variables a b\n${header}\n.begin\n${gates}\n.end\n`;

describe('reading files', () => {
  it('finds a module beside the file that names it', async () => {
    const folder = scratch({ 'top.real': real('.module m "lib/m.real"', 'm b a') });
    mkdirSync(join(folder, 'lib'));
    writeFileSync(join(folder, 'lib/m.real'), real('.module n n.real', 'n a b'));
    writeFileSync(join(folder, 'lib/n.real'), Buffer.from(real('', 't2 a b'), 'utf16le'));
    expect(show(await readCircuit(join(folder, 'top.real')))).toBe('t2 b a');
  });

  it('finds a module that contains itself under another path', async () => {
    const folder = scratch({ 'top.real': real('.module m here/top.real', '') });
    symlinkSync('.', join(folder, 'here'));
    await expect(readCircuit(join(folder, 'top.real'))).rejects.toThrow('contains itself');
  });

  it('says why a file cannot be used', async () => {
    const folder = scratch({ 'f.pla': '.i 1\n.o 1\n.e', 'c.real': real('', ''), 'huge.real': '' });
    truncateSync(join(folder, 'huge.real'), 2 ** 29);
    await expect(readCircuit(join(folder, 'absent'))).rejects.toThrow('absent: no such file');
    await expect(readCircuit(folder)).rejects.toThrow('this is a folder');
    await expect(readCircuit(join(folder, 'huge.real'))).rejects.toThrow('bytes in a file');
    await expect(readCircuit(join(folder, 'f.pla'))).rejects.toThrow('a circuit is needed');
    await expect(readSpecification(join(folder, 'c.real'))).rejects.toThrow('a SPEC file is needed');
  });
});

describe('writing files', () => {
  it('replaces a file in one step, and keeps its permissions and the links to it', () => {
    const folder = scratch({ file: 'old' });
    const [file, link] = [join(folder, 'file'), join(folder, 'link')];
    chmodSync(file, 0o640);
    symlinkSync('file', link);
    const { ino } = statSync(file);
    writeAtomically(link, 'new');
    expect(readFileSync(file, 'utf8')).toBe('new');
    expect(statSync(file).ino).not.toBe(ino);
    expect([statSync(file).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([0o640, true]);
    expect(readdirSync(folder).sort()).toEqual(['file', 'link']);
  });

  it('leaves the old file, and nothing else, when writing fails', async () => {
    const folder = scratch({ 'c.tfc': 'old' });
    const file = join(folder, 'c.tfc');
    expect(() => writeAtomically(file, 7 as never)).toThrow();
    await expect(writeDesign(file, circuit(1, 'h1 a'))).rejects.toThrow('cannot express');
    expect(() => writeAtomically(join(folder, 'absent/c'), '')).toThrow('cannot write: no such folder');
    expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['c.tfc'], 'old']);
  });

  it.each([
    ['c.QASM', 'OPENQASM 3.0'],
    ['c.qasm2', 'OPENQASM 2.0'],
    ['c', '.numvars 2'],
  ])('takes the format of %s from its extension', async (name, sign) => {
    const file = join(scratch(), name);
    await writeDesign(file, circuit(2, 't2 a b'));
    expect(readFileSync(file, 'utf8')).toContain(sign);
    expect(show(await readCircuit(file))).toBe('t2 a b');
  });
});
