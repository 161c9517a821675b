import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/wording.js';
import { LOOPBACK, readSite, serveSite, writeSite, type Site } from '../../node/site.js';
import { implement, type Answer, type Invocation } from '../command.js';

interface Options {
  readonly output?: string;
  readonly port?: number;
}

/** A browser keeps the work by address, so the port is the same each time. */
const USUAL_PORT = 8417;
const HIGHEST_PORT = 65535;
const LONGEST_TIMER = 2 ** 31 - 1;

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(`Expected a port from 0 to ${HIGHEST_PORT}.`);
}

async function serve(site: Site, { options: { port }, warn }: Invocation<Options>): Promise<Server> {
  const server = await serveSite(site, port ?? USUAL_PORT);
  if (server) return server;
  if (port !== undefined) throw new InputError(`port ${port} is in use; --port 0 takes any that is free`);
  warn(`port ${USUAL_PORT} is in use, so another is taken`);
  return (await serveSite(site, 0)) as Server;
}

export function define(command: Command): void {
  command
    .description(
      'Serve a page that checks, debugs, prunes and generates tests in the browser, or write it as a static site.\n' +
        'It is served on the loopback address only, until Ctrl-C or --timeout. No file leaves the browser.',
    )
    .option('-o, --output <folder>', 'write the site, for any host and path, and do not serve it')
    .addOption(
      new Option('--port <number>', `0 for any that is free (default: ${USUAL_PORT}, if that is free)`)
        .argParser(portNumber)
        .conflicts('output'),
    );
  let serving: Promise<void> | undefined;
  // The process ends with its command, and the address has to be printed before that.
  command.hook('postAction', () => serving);
  implement<Options>(
    command,
    ['revdd playground --port 8000', 'revdd playground -o site'],
    async (run): Promise<Answer> => {
      const { output } = run.options;
      const site = readSite(fileURLToPath(new URL('playground', import.meta.url)));
      if (output !== undefined) {
        if (output === '-' || output === '') throw new InputError('-o needs the name of a folder');
        writeSite(site, output);
        run.wrote(output, ` with ${counted(site.size, 'file')}`);
        return { json: { url: null }, text: () => [] };
      }
      const server = await serve(site, run);
      const { timeout } = run.job();
      serving = new Promise((resolve) => {
        if (timeout !== undefined) setTimeout(resolve, Math.min(1000 * timeout, LONGEST_TIMER));
      });
      const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
      return { json: { url }, text: () => [`The playground is at ${url}`, 'Ctrl-C stops it.'] };
    },
  );
}
