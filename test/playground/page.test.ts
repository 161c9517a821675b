import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { formatReal } from '../../src/formats/real-writer.js';
import { commutedMultipliers } from '../support/arithmetic.js';
import { describeInBrowser } from '../support/browser.js';
import { revdd } from '../support/cli.js';
import { Driver, example } from './driver.js';

const [ADDER, FAULTY] = [example('adder.real'), example('adder-faulty.real')];
const PATH = '/papers/a%20b/';
const TYPES: Record<string, string> = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };

describeInBrowser('the static site', (newPage) => {
  let site: string;
  let url: string;
  // A plain host, which sends no policy and no character set.
  const host = createServer((request, response) => {
    const name = request.url!.replace(PATH, '') || 'index.html';
    if (!/^[\w.]+$/.test(name)) return void response.writeHead(404).end();
    response.writeHead(200, { 'Content-Type': TYPES[extname(name)] ?? 'image/svg+xml' });
    response.end(readFileSync(join(site, name)));
  });
  beforeAll(async () => {
    site = mkdtempSync(join(tmpdir(), 'revdd-site-'));
    expect(revdd(['playground', '-o', site]).status).toBe(0);
    await new Promise<void>((resolve) => host.listen(0, '127.0.0.1', resolve));
    url = `http://127.0.0.1:${(host.address() as AddressInfo).port}${PATH}`;
  });
  afterAll(() => {
    host.close();
    rmSync(site, { recursive: true, force: true });
  });

  /** Every test also fails on an error in the page, and on a request for anything but the site. */
  async function visit(address = url, options?: BrowserContextOptions) {
    const page = await newPage(options);
    const troubles: string[] = [];
    const requested: string[] = [];
    const home = new URL('.', address).href;
    page.on('pageerror', ({ message }) => troubles.push(message));
    page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
    page.on('request', (request) => {
      requested.push(request.url().replace(home, ''));
      if (!request.url().startsWith(home) && !request.url().startsWith('blob:')) troubles.push(request.url());
    });
    onTestFinished(() => expect(troubles).toEqual([]));
    await page.goto(address);
    const user = new Driver(page);
    await user.verdict();
    return { page, user, requested };
  }

  it('loads two files, shows why they differ, repairs one and downloads it', async () => {
    const { page, user } = await visit();
    const asWindowsSaves = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    await user.open({ 'mine.real': asWindowsSaves(FAULTY), 'theirs.real': ADDER });
    expect(await user.run('Check')).toBe('Not equivalent');
    await user.shows('#answer tr.wrong', 'carry');
    await user.shows('.command', 'revdd check mine.real theirs.real');

    await user.press('Go to where they part');
    await user.shows('.walks > :first-child .caption', 'gate 2, line 12: t3 a c d changes nothing');
    await user.shows('.walks > :last-child .caption', 'gate 2, line 12: t3 b c d d: 0 → 1');
    await user.shows('#circuit .pointed', 't3 a c d');
    await page.getByLabel('Gates passed in mine.real').press('ArrowRight');
    await user.shows('.walks > :first-child .caption', 'gate 3, line 13: t2 b c c: 1 → 0');

    expect(await user.run('Find a fix')).toBe('3 fixes with 1 edit');
    expect(JSON.parse((await user.download('Download JSON')).text).count).toBe('3');
    await user.press('Apply fix 2');
    await user.shows('#answer h1', 'Equivalent');
    expect(await user.textOf('circuit')).toBe(FAULTY.replace('.begin\n', '.begin\nt3 b c d\n'));
    await user.press('Undo');
    expect(await user.textOf('circuit')).toBe(FAULTY);
    await user.press('Apply fix 1');
    const { name, bytes } = await user.download('Download mine.real');
    expect([name, bytes]).toEqual(['mine.real', asWindowsSaves(FAULTY.replace('t3 a c d', 't3 b c d'))]);
  });

  it('prunes, generates tests and runs both solvers when it is opened as a file', async () => {
    const { page, user, requested } = await visit(pathToFileURL(join(site, 'index.html')).href);
    await page.selectOption('#examples', { label: 'Redundant gates' });
    expect(await user.verdict()).toBe('4 gates removed');
    await user.press('Apply the pruning');
    await user.shows('#circuit .status', '4 gates on 4 lines');
    expect(await user.run('Check')).toBe('Equivalent');

    await user.press('Undo');
    await user.press(/^Options/);
    for (const flag of ['minimal', 'free-constants']) await page.check(`[name=${flag}]`);
    await page.getByLabel('cell', { exact: true }).check();
    const verdicts = [];
    for (const solver of ['sat', 'ilp']) {
      await page.selectOption('[name=solver]', solver);
      verdicts.push(await user.run('Generate tests'));
      await user.shows('#answer header', 'No smaller set exists');
    }
    expect(verdicts[0]).toBe(verdicts[1]);
    const { text: input } = await user.download('Download Tests');
    const grading = 'faultsim examples/adder-redundant.real - --model smgf,smcf,cell --free-constants --json';
    const { detected } = JSON.parse((await user.download('Download JSON')).text);
    expect(revdd(grading.split(' '), { input }).json().detected).toBe(detected);
    expect(requested).toEqual(expect.arrayContaining(['cadical.wasm.js', 'highs.wasm.js']));
  });

  it('marks errors at their line, keeps names as text, and lets no answer outlive its question', async () => {
    const { page, user } = await visit(url, { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
    const widthAndImages = `[document.documentElement.scrollWidth, document.querySelectorAll('main img[src]').length]`;
    expect(await page.evaluate(widthAndImages)).toEqual([360, 1]);
    expect(await user.open({ 'a.zip': Buffer.from('PKPKPKPK\0') })).toContain('a.zip: this is a compressed');
    await user.paste('circuit', FAULTY.replace('t2 a b', 't2 a z'));
    await user.shows('#answer', 'have changed since this answer');
    await user.shows('#circuit .status', 'Line 11');
    await user.shows('#circuit .cm-line:has(.cm-lintRange-error)', 't2 a z');
    await page.keyboard.press('Control+Enter');
    await user.shows('#answer pre', 'circuit.real:11:');

    // Pasted text is read as what it is, whatever file was there.
    await user.paste('circuit', example('modular-adder.qasm'));
    await user.shows('#circuit .status', '8 gates on 5 lines');
    await page.getByLabel('Expectation', { exact: true }).check();
    await user.paste('formula', 'a = a;\nb = a + nothing');
    await user.shows('#formula .status', 'Line 2');

    const label = '<img/src=x>';
    const dataTransfer = await page.evaluateHandle(
      `(() => {
        const transfer = new DataTransfer();
        for (const text of ${JSON.stringify([FAULTY, ADDER].map((text) => text.replace('carry', label)))})
          transfer.items.add(new File([text], '<img src=y>.real'));
        return transfer;
      })()`,
    );
    await page.dispatchEvent('#circuit .cm-content', 'drop', { dataTransfer });
    await user.shows('#notice', 'Opened <img src=y>.real');
    expect(await user.run('Check')).toBe('Not equivalent');
    await user.shows('#answer tr.wrong', label);
    await user.shows('.command', "'<img src=y>.real' '<img src=y>-golden.real'");
    await user.shows('.walks', label);
    expect(await page.evaluate(widthAndImages)).toEqual([360, 1]);
  });

  it('cancels a job, answers typing meanwhile, and keeps work over a reload and in a link', async () => {
    const { page, user } = await visit();
    const [a, b] = commutedMultipliers(24).map((circuit) => formatReal(circuit));
    await user.open({ 'a.real': a, 'b.real': b });
    await page.reload();
    await user.shows('#golden .status', ' gates on ');
    // Only the lines in view are laid out.
    expect(await page.locator('.cm-line').count()).toBeLessThan(500);
    await user.press('Copy link');
    await user.shows('#notice', 'too large for a link');
    await user.press(/^Options/);
    await page.selectOption('[name=engine]', 'sat');
    await user.press('Check');
    await user.shows('#stage', 'sat');
    await user.paste('circuit', example('toffoli-clifford-t.qasm'));
    await user.shows('#circuit .status', 'on 3 lines');
    await user.press('Cancel');
    expect(await page.innerText('#answer')).toContain('Cancelled');

    await page.selectOption('[name=engine]', '');
    await page.fill('[name=timeout]', '50');
    await user.paste('golden', example('toffoli.real'));
    await page.reload();
    expect(await user.run('Check')).toBe('Equivalent');
    const command = 'revdd check circuit.qasm golden.real --timeout 50';
    await user.shows('.command', command);

    await user.press('Copy link');
    const other = await visit(await page.inputValue('#notice input'));
    await other.user.shows('.command', command);
    expect(await other.user.textOf('golden')).toBe(example('toffoli.real'));
    await other.page.goto(`${url}#work=cut`);
    await other.user.shows('#notice', 'damaged');
  });
});
