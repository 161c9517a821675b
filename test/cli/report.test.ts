import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { describeInBrowser } from '../support/browser.js';
import { CLI, revdd, scratch } from '../support/cli.js';
import { textsOf, unescaped } from '../draw/reading.js';

const FILE = `<img src=x>"&amp;'${'long'.repeat(20)}.real`;
const LABEL = '<b>&lt;\\N線';
const real = (gates: string) =>
  `.numvars 4\n.variables ${LABEL} b c d\n.constants ---0\n.begin\n${gates.replaceAll(' a ', ` ${LABEL} `).replaceAll('; ', '\n')}\n.end\n`;
const TAIL = '; t2 b c; t3 a -c b; f3 a b c; p3 a b d'.repeat(3);
const FILES = { [FILE]: real(`t2 d c; t3 a b d${TAIL}`), 'golden.real': real(`t2 d c; t3 a c d${TAIL}`) };

const JOBS = [
  { args: ['check', FILE, 'golden.real'], status: 1, verdict: /^Not equivalent$/, mark: '.gate.suspect' },
  { args: ['debug', FILE, 'golden.real'], status: 0, verdict: /fix(es)? with 1 edit$/, mark: '.gate.added' },
  { args: ['prune', FILE], status: 0, verdict: /gates? removed$/, mark: '.gate.removed' },
  {
    args: ['atpg', FILE, '--model', 'smgf,stuck-at'],
    status: 0,
    verdict: /tests detect/,
    mark: '.heat .missed',
  },
];

/** Runs a report's command in a shell in which `revdd` is a function with this body. */
const shell = (body: string, command: string, cwd: string) =>
  spawnSync('sh', ['-c', `revdd() { ${body}; }\n${command}`], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, NODE: process.execPath, CLI },
  });

const qasm = (body: string) => `OPENQASM 3;\ninclude "stdgates.inc";\n${body}\n`;

/** What a reader would complain of. It runs in the page. */
function flaws() {
  const found: string[] = [];
  const luminance = (colour: string) =>
    colour
      .match(/[\d.]+/g)!
      .slice(0, 3)
      .reduce((sum, part, k) => sum + [0.2126, 0.7152, 0.0722][k] * (Number(part) / 255) ** 2.2, 0);
  const paper = luminance(getComputedStyle(document.querySelector('header')!).backgroundColor);
  if (paper < 0.5 !== matchMedia('(prefers-color-scheme: dark)').matches) found.push('the wrong theme');
  if (document.documentElement.scrollWidth > innerWidth) found.push('the page scrolls sideways');
  for (const element of document.querySelectorAll('h1, h2, p, td, th, dt, code, text:not(.idle *)')) {
    const box = element.getBoundingClientRect();
    if (box.width === 0) continue;
    const frame = element.closest('svg')?.getBoundingClientRect();
    const ink = luminance(getComputedStyle(element)[frame ? 'fill' : 'color']);
    if ((Math.max(ink, paper) + 0.05) / (Math.min(ink, paper) + 0.05) < 4.5)
      found.push(`faint: ${element.textContent}`);
    if (
      frame &&
      (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom)
    ) {
      found.push(`cut off: ${element.textContent}`);
    }
  }
  return found;
}

function watch(page: Page) {
  const events: string[] = [];
  page.on('request', (request) => events.push(request.url()));
  page.on('console', (message) => events.push(message.text()));
  return events;
}

describeInBrowser('the page of --report', (newPage) => {
  it.each(JOBS)(
    'of $args.0 is whole and legible offline, light, dark and narrow',
    async ({ args, status, verdict, mark }) => {
      const cwd = scratch(FILES);
      const run = revdd([...args, '--report', 'page.html', '--json'], { cwd });
      expect([run.status, typeof run.json()]).toEqual([status, 'object']);
      const page = await newPage({ offline: true });
      const events = watch(page);
      const url = pathToFileURL(join(cwd, 'page.html')).href;
      await page.goto(url);
      for (const [colorScheme, width] of [
        ['light', 1200],
        ['dark', 360],
      ] as const) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize({ width, height: 800 });
        expect(await page.evaluate(flaws)).toEqual([]);
        expect(await page.locator(`${mark}:visible`).count()).toBeGreaterThan(0);
      }
      expect(await page.textContent('h1')).toMatch(verdict);
      expect(await page.title()).toContain(FILE);
      const command = await page.innerText('.command');
      expect(shell('printf "%s\\0" "$@"', command, cwd).stdout.split('\0')).toEqual([
        ...args,
        '--report',
        'page.html',
        '--json',
        '',
      ]);
      expect(await page.locator('svg text').allTextContents()).toContain(LABEL);
      expect(await page.locator('img, script, svg b, td b').count()).toBe(0);
      expect(events).toEqual([url]);
    },
  );
});

describe('--report', () => {
  it('opens with a command that repeats the run', () => {
    const name = "-it's $HOME \u202e `x`!.real";
    const cwd = scratch({ [name]: '.numvars 3\n.variables x y z\n.begin\nt2 x z\n.end\n' });
    const formulas = [
      '--expect',
      'z = z ^  (n > 0)\r\n\t; x = x',
      '--assume=n < 3 && !z',
      '--register',
      'n=x,y',
    ];
    const first = revdd(['check', ...formulas, '--compare', 'function', '--report', 'r.html', '--', name], {
      cwd,
    });
    const read = () => readFileSync(join(cwd, 'r.html'), 'utf8').replace(/[\d.]+ s</, '');
    const page = read();
    rmSync(join(cwd, 'r.html'));
    const command = unescaped(/command"><code>(.*?)<\/code>/s.exec(page)![1].replace(/<\/?bdi>/g, ''));
    expect([first.status, shell('"$NODE" "$CLI" "$@"', command, cwd).status]).toEqual([1, 1]);
    expect(read()).toBe(page);
  });

  it('draws free parameters by name, and at the values on which the sides differ', () => {
    const program = (angle: string) => qasm(`input float t;\nqubit q;\nh q;\nrz(${angle}) q;`);
    const cwd = scratch({ 'a.qasm': program('2*t - pi/4'), 'b.qasm': program('t') });
    const [same, different] = ['a.qasm', 'b.qasm'].map((other) => {
      const { parameters } = revdd(['check', 'a.qasm', other, '--report', 'r.html', '--json'], {
        cwd,
      }).json();
      return { parameters, page: readFileSync(join(cwd, 'r.html'), 'utf8') };
    });
    expect(textsOf(same.page)).toContain('Rz(2·t−π/4)');
    expect(different.page).toContain(`At t=${different.parameters.t}`);
    expect(textsOf(different.page)).toContain(
      `Rz(${Number((different.parameters.t / Math.PI).toPrecision(4))}π)`,
    );
  });

  it('draws a dynamic circuit, and marks the outcome that goes wrong', () => {
    const cwd = scratch({
      'a.qasm': qasm('qubit[1] q;'),
      'b.qasm': qasm('qubit[2] q;\nbit m;\ncx q[0], q[1];\nh q[1];\nm = measure q[1];\nif (m) x q[1];'),
    });
    expect(
      revdd(['check', 'a.qasm', 'b.qasm', '--clean-ancillas', '--report', 'r.html'], { cwd }).status,
    ).toBe(1);
    const page = readFileSync(join(cwd, 'r.html'), 'utf8');
    expect(page).toContain('<g class="gate suspect"><title>line 7: measure');
    expect(textsOf(page)).toEqual(expect.arrayContaining(['M→m', '2 if m']));
  });

  it('writes a page for an unknown verdict, and keeps the exit code', () => {
    const cwd = scratch({ 'a.real': real('h1 b; h1 b; s1 c'), 'b.real': real('h1 c') });
    expect(
      revdd(['check', 'a.real', 'b.real', '--engine', 'sat', '--report', 'r.html'], { cwd }).status,
    ).toBe(3);
    expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toContain('<h1>Unknown</h1>');
  });

  it.each([
    [['prune', FILE, '--report', 'golden.real'], 'ends in .html'],
    [['prune', FILE, '-o', 'out.real', '--report', 'missing/r.html'], 'no such folder'],
    [['atpg', FILE, '--fault', 'smgf:0', '--report', 'r.html'], '--report'],
  ])('is refused before any work (%#)', (args, message) => {
    const cwd = scratch(FILES);
    expect(revdd(args, { cwd })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(cwd).sort()).toEqual(Object.keys(FILES));
  });
});
