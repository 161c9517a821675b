type Child = Node | string | false | undefined;

/** A new element. Strings among its children are text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(
  text: string,
  onclick: () => unknown,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return element('button', { onclick, ...properties }, text);
}

/** An element that is known to be there. */
export function find(selector: string, within: ParentNode = document): HTMLElement {
  const found = within.querySelector<HTMLElement>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

/** Scrolls a picture sideways, and not the page. */
export function revealCurrentGate(picture: HTMLElement): void {
  const current = picture.querySelector('.highlight.current')?.getBoundingClientRect();
  const { left, right, width } = picture.getBoundingClientRect();
  if (current && (current.left < left || current.right > right))
    picture.scrollLeft += current.left - left - width / 2;
}

/** Long enough for a browser that first asks where to save. */
const DOWNLOAD_MILLISECONDS = 600_000;

export function download(name: string, data: string | Uint8Array): void {
  // With a type of text, browsers add an extension of their own.
  const href = URL.createObjectURL(new Blob([data as BlobPart], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** False where the browser refuses, as it does on plain HTTP. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** Runs `work` on request, one run at a time. All requests that come meanwhile are served by one more run. */
export function coalesced(work: () => Promise<void>): () => void {
  let [isBusy, isWanted] = [false, false];
  const serve = async (): Promise<void> => {
    isWanted = true;
    if (isBusy) return;
    isBusy = true;
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      isBusy = false;
    }
  };
  return () => void serve();
}
