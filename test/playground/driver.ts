import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { ROOT } from '../support/cli.js';

export const example = (name: string) => readFileSync(join(ROOT, 'examples', name), 'utf8');

type Slot = 'circuit' | 'golden' | 'formula';

/** The page as a user works it. */
export class Driver {
  constructor(readonly page: Page) {}

  press(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true }).click();
  }

  /** Waits for the one that is under way. */
  verdict() {
    return this.page.innerText('#answer h1');
  }

  async run(job: string) {
    await this.press(job);
    return this.verdict();
  }

  /** Opens the circuit, or both sides, and returns what the page says to that. */
  async open(files: Record<string, string | Buffer>) {
    await this.page.evaluate(`document.querySelector('#notice').replaceChildren()`);
    const chosen = Object.entries(files).map(([name, data]) => ({
      name,
      mimeType: '',
      buffer: Buffer.from(data),
    }));
    await this.page.setInputFiles('#first input[type=file]', chosen);
    return this.page.innerText('#notice > span');
  }

  /** Types over all of an editor's text. */
  async paste(slot: Slot, text: string) {
    await this.page.focus(`#${slot} .cm-content`);
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async download(button: string) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(button)]);
    const bytes = readFileSync(await download.path());
    return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
  }

  /** The text of a short file. */
  async textOf(slot: Slot) {
    await this.page.locator(`#${slot} .cm-content`).scrollIntoViewIfNeeded();
    return (await this.page.locator(`#${slot} .cm-line`).allTextContents()).join('\n');
  }

  shows(selector: string, text: string) {
    return expect.poll(() => this.page.innerText(selector), { timeout: 30_000 }).toContain(text);
  }
}
