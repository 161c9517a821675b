// Node takes a fifth of a small check to set up its streams, so only terminals get them.
import { fstatSync } from 'node:fs';
import { writeAtomically } from '../node/atomic-write.js';

const DESCRIPTORS = { stdout: 1, stderr: 2 } as const;
type Channel = keyof typeof DESCRIPTORS;

const isDevice = (channel: Channel): boolean => fstatSync(DESCRIPTORS[channel]).isCharacterDevice();
const terminals: Partial<Record<Channel, boolean>> = {};

export function isTerminal(channel: Channel): boolean {
  return (terminals[channel] ??= isDevice(channel) && process[channel].isTTY === true);
}

/** @throws InputError if the text cannot be written whole. A pipe that is closed early is no error. */
export function writeOutput(text: string): void {
  if (isTerminal('stdout')) streamOf('stdout').write(text);
  else writeAtomically('-', text);
}

/** A lost warning must not end the run, nor change its exit code, which is an answer. */
export function writeMessage(text: string): void {
  try {
    if (isTerminal('stderr')) streamOf('stderr').write(text);
    else writeAtomically('/dev/stderr', text);
  } catch {
    // There is nowhere left to tell of it.
  }
}

const streams = new Set<NodeJS.WriteStream>();

function streamOf(channel: Channel): NodeJS.WriteStream {
  const stream = process[channel];
  // A terminal fails only once it is gone.
  if (!streams.has(stream)) streams.add(stream.on('error', () => undefined));
  return stream;
}

/** Some systems write to a terminal in the background. */
export async function allWritten(): Promise<void> {
  for (const stream of streams) await new Promise((resolve) => stream.write('', resolve));
}
