import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, it, onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
/** Without these, Chromium calls its maker's servers at every start. */
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** The browser that REVDD_CHROMIUM names, or else one on PATH. */
const CHROMIUM =
  process.env.REVDD_CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

/** Starts headless Chromium. The caller closes it. */
async function launchBrowser(): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: CHROMIUM, args: QUIET });
}

/** Opens an empty page, which is closed when the test ends. */
export type NewPage = (options?: BrowserContextOptions) => Promise<Page>;

/** A suite whose tests share one browser, and which is skipped where there is none. */
export function describeInBrowser(name: string, suite: (newPage: NewPage) => void) {
  if (!CHROMIUM) return void it.skip(`${name} (skipped: no chromium on PATH or in REVDD_CHROMIUM)`);
  describe(name, () => {
    let browser: Browser;
    beforeAll(async () => void (browser = await launchBrowser()));
    afterAll(() => browser?.close());
    suite(async (options) => {
      const page = await browser.newPage(options);
      onTestFinished(() => page.close());
      return page;
    });
  });
}
