import type { PartReply, PartRequest } from '../messages.js';

const waiting = new Map<string, ((base64: string) => void)[]>();

/** Stands in for `fetch`, by which the solvers ask for their WebAssembly. It comes from the page. */
export async function fetchFromPage(url: unknown): Promise<Response> {
  const part = String(url).replace(/^.*\//, '');
  const base64 = await new Promise<string>((resolve) => {
    waiting.set(part, [...(waiting.get(part) ?? []), resolve]);
    self.postMessage({ part } satisfies PartRequest);
  });
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(bytes, { headers: { 'Content-Type': 'application/wasm' } });
}

export function receivePart({ part, base64 }: PartReply): void {
  for (const resolve of waiting.get(part)?.splice(0) ?? []) resolve(base64);
}
