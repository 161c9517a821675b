import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, it } from 'vitest';
import { describeInBrowser } from '../support/browser.js';
import { ROOT } from '../support/cli.js';

const example = (name: string) => readFileSync(join(ROOT, `examples/${name}.real`), 'utf8');

describeInBrowser('the library in a browser', (newPage) => {
  it('bundles without Node, and checks pairs with every engine', async () => {
    const warnings: string[] = [];
    const { output } = await build({
      input: join(ROOT, 'dist/index.js'),
      platform: 'browser',
      write: false,
      onLog: (_, { message }) => void warnings.push(message),
      output: { format: 'esm' },
    });
    expect(warnings.filter((message) => message.includes('dist/chunk-'))).toEqual([]);

    const page = await newPage();
    await page.route('http://localhost/**', (route) => {
      const chunk = output.find(({ fileName }) => route.request().url().endsWith(`/${fileName}`));
      if (chunk?.type === 'chunk') return route.fulfill({ contentType: 'text/javascript', body: chunk.code });
      return route.fulfill({ contentType: 'text/html', body: '<!doctype html><title>revdd</title>' });
    });
    await page.goto('http://localhost/');
    const texts = JSON.stringify(['adder', 'adder-mapped', 'adder-faulty'].map(example));
    const verdicts = await page.evaluate(`(async () => {
      const { check, parseDesign } = await import('/index.js');
      const [adder, mapped, faulty] = await Promise.all(${texts}.map((text) => parseDesign(text)));
      const verdicts = [];
      for (const engine of ['auto', 'bdd', 'qmdd', 'sat']) {
        for (const other of [mapped, faulty]) verdicts.push((await check(adder, other, { engine })).verdict);
      }
      return verdicts;
    })()`);
    expect(verdicts).toEqual(Array(4).fill(['equivalent', 'not-equivalent']).flat());
  });
});
