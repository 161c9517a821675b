import { fstatSync } from 'node:fs';
import { writeAtomically } from '../node/atomic-write.js';

/** @throws InputError if a file takes only part of the text, which Node's own stream would not notice. */
export function writeOutput(text: string): void {
  if (fstatSync(1).isFile()) writeAtomically('-', text);
  else process.stdout.write(text);
}
