// A link carries the workspace in its fragment, which browsers send to no server.
import { asWorkspace, BLANK, type Workspace } from '../workspace.js';

const PREFIX = '#work=';
/** Mail and chat programs cut longer links. It also bounds what a link can unpack to. */
const LONGEST = 8000;
/** Deflate packs no more than this many bytes into one. */
const BEST_RATIO = 1032;

const through = (data: BlobPart, stream: CompressionStream | DecompressionStream): Response =>
  new Response(new Blob([data]).stream().pipeThrough(stream));

/** Undefined if the files are too large. The editor that is out of sight stays out of the link. */
export async function linkTo(workspace: Workspace): Promise<string | undefined> {
  const unseen = workspace.against === 'golden' ? 'formula' : 'golden';
  const text = JSON.stringify({ ...workspace, [unseen]: BLANK[unseen] });
  if (text.length > BEST_RATIO * LONGEST) return undefined;
  const bytes = new Uint8Array(await through(text, new CompressionStream('deflate')).arrayBuffer());
  if (4 * Math.ceil(bytes.length / 3) > LONGEST) return undefined;
  const packed = btoa(String.fromCharCode(...bytes))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
  return new URL(PREFIX + packed, location.href).href;
}

export const isLink = (fragment: string): boolean => fragment.startsWith(PREFIX);

/** Undefined if the link is damaged. */
export async function workspaceIn(fragment: string): Promise<Workspace | undefined> {
  const packed = fragment.slice(PREFIX.length);
  if (packed.length > LONGEST) return undefined;
  try {
    const bytes = Uint8Array.from(atob(packed.replaceAll('-', '+').replaceAll('_', '/')), (char) =>
      char.charCodeAt(0),
    );
    return asWorkspace(await through(bytes, new DecompressionStream('deflate')).json());
  } catch {
    return undefined;
  }
}
