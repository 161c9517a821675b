import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { serveSite } from '../../src/node/site.js';
import { CLI, revdd, ROOT, scratch } from '../support/cli.js';
import { servePlayground } from '../support/playground.js';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const PAGE = read(ROOT, 'dist/playground/index.html');

describe('revdd playground', () => {
  it("serves the site's files and no others, and refuses a port that is in use", async () => {
    const url = await servePlayground(CLI);
    expect(await (await fetch(`${url}?a=b`)).text()).toBe(PAGE);
    expect((await fetch(`${url}page.css`)).headers.get('content-type')).toContain('text/css');
    expect((await fetch(url, { method: 'POST' })).status).toBe(405);
    for (const path of ['/../cli.cjs', '/%2e%2e/cli.cjs', '/%', '/constructor']) {
      const status = await new Promise((resolve) =>
        get(url, { path }, (reply) => resolve(reply.resume().statusCode)),
      );
      expect(status, path).toBe(404);
    }
    const { port } = new URL(url);
    const { status, stderr } = revdd(['playground', '--port', port]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`port ${port} is in use`)]);
  });

  it('listens on the loopback address only', async () => {
    const server = (await serveSite(new Map(), 0))!;
    expect(server.address()).toMatchObject({ address: '127.0.0.1' });
    server.close();
  });

  it('stops after --timeout', () => {
    const { status, stdout } = revdd(['playground', '--port', '0', '--timeout', '0.01']);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/at http:\/\/127\.0\.0\.1:\d+\//)]);
  });

  it('writes the site with its licences beside other files, and replaces what it wrote', () => {
    const hash = createHash('sha256').update('earlier').digest('hex');
    const cwd = scratch({
      'notes.txt': 'mine',
      'index.html': 'earlier',
      '.revdd-playground.json': JSON.stringify({ 'index.html': hash }),
    });
    expect(revdd(['playground', '-o', '.', '--json'], { cwd }).json()).toEqual({ url: null, output: '.' });
    expect([read(cwd, 'notes.txt'), read(cwd, 'index.html')]).toEqual(['mine', PAGE]);
    for (const name of ['@codemirror/view', 'CaDiCaL', 'HiGHS'])
      expect(read(cwd, 'licences.txt')).toContain(name);

    writeFileSync(join(cwd, 'page.css'), 'edited');
    expect(revdd(['playground', '-o', '.'], { cwd }).stderr).toContain('page.css: revdd did not write this');
    expect(read(cwd, 'page.css')).toBe('edited');
  });

  it("writes nothing where a user's file or link is in the way", () => {
    const [cwd, linked] = [scratch({ 'worker.js': 'mine' }), scratch()];
    symlinkSync(join(cwd, 'absent'), join(linked, 'index.html'));
    for (const folder of ['.', 'worker.js', linked])
      expect(revdd(['playground', '-o', folder], { cwd }).status, folder).toBe(2);
    expect([readdirSync(cwd), readdirSync(linked), read(cwd, 'worker.js')]).toEqual([
      ['worker.js'],
      ['index.html'],
      'mine',
    ]);
  });
});
