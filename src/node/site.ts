// Serves the playground's files, or writes them to a folder.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { extname, join } from 'node:path';
import { InputError } from '../base/input-error.js';
import { writeAtomically } from './atomic-write.js';
import { errorCode, fileError } from './file-error.js';

/** The content of each file, by its name. */
export type Site = ReadonlyMap<string, Uint8Array>;

export const LOOPBACK = '127.0.0.1';
/** Holds a hash of each file that was written, by which a later run knows what it may replace. */
const RECORD = '.revdd-playground.json';

const TYPES: Readonly<Record<string, string | undefined>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

export function readSite(folder: string): Site {
  try {
    return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw fileError(error, folder, 'read');
    throw new InputError('the playground is not built; npm run build does that', { file: folder });
  }
}

/**
 * Answers from memory, so no request reaches the file system.
 * @returns Undefined if the port is in use. Port 0 is any that is free.
 */
export function serveSite(site: Site, port: number): Promise<Server | undefined> {
  const server = createServer(({ method, url = '' }, response) => {
    const name = url.split('?')[0].slice(1) || 'index.html';
    const content = site.get(name);
    if (method !== 'GET' && method !== 'HEAD')
      return void response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    response.writeHead(content ? 200 : 404, {
      'Content-Type': (content && TYPES[extname(name)]) ?? 'text/plain; charset=utf-8',
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
    });
    response.end(content ?? 'Not found\n');
  });
  return new Promise((resolve, reject) => {
    server.on('error', (error) => {
      if (errorCode(error) === 'EADDRINUSE') resolve(undefined);
      else reject(new InputError(`cannot serve on port ${port}: ${error.message}`));
    });
    server.listen(port, LOOPBACK, () => resolve(server));
  });
}

const hashOf = (content: Uint8Array): string => createHash('sha256').update(content).digest('hex');

function notOurs(file: string): InputError {
  return new InputError(
    'revdd did not write this, or it has changed since; move it away or choose another folder',
    { file },
  );
}

/** Undefined if nothing is there. A link or a folder is in the way. */
function existing(file: string): Buffer | undefined {
  const found = lstatSync(file, { throwIfNoEntry: false });
  if (found && !found.isFile()) throw notOurs(file);
  return found && readFileSync(file);
}

function recordIn(folder: string): Readonly<Record<string, unknown>> {
  const file = join(folder, RECORD);
  const text = existing(file)?.toString() ?? '{}';
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    throw notOurs(file);
  }
}

/** Other files in the folder stay. @throws InputError, before any is written, if one of the user's would be replaced. */
export function writeSite(site: Site, folder: string): void {
  const hashes = Object.fromEntries([...site].map(([name, content]) => [name, hashOf(content)]));
  try {
    mkdirSync(folder, { recursive: true });
    const record = recordIn(folder);
    for (const name of site.keys()) {
      const content = existing(join(folder, name));
      if (content && ![hashes[name], record[name]].includes(hashOf(content)))
        throw notOurs(join(folder, name));
    }
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw new InputError('this is a file, not a folder', { file: folder });
    throw fileError(error, folder, 'write');
  }
  for (const [name, content] of site) writeAtomically(join(folder, name), content);
  writeAtomically(join(folder, RECORD), `${JSON.stringify(hashes, undefined, 2)}\n`);
}
