// The worker's code and the solvers come as scripts that hand over a string. Unlike `fetch` and a worker's URL, a script
// also loads in a page that is opened as a file, and the page's policy can then forbid every connection.
import { element } from './dom.js';

/** Each such script sets the entry of its name. */
const delivered: Record<string, string | undefined> = {};
Object.assign(globalThis, { revddParts: delivered });

const loading = new Map<string, Promise<string>>();

export function loadPart(name: string): Promise<string> {
  const part =
    loading.get(name) ??
    new Promise<string>((resolve, reject) => {
      const script = element('script', { src: `${name}.js` });
      script.onload = script.onerror = (): void => {
        script.remove();
        const text = delivered[name];
        if (text !== undefined) return resolve(text);
        loading.delete(name);
        reject(new Error(`${name}.js could not be loaded. If the server is still there, try again.`));
      };
      document.head.append(script);
    });
  loading.set(name, part);
  return part;
}
