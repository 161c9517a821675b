import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';

/** Has a `revdd` serve the playground until the test ends, and gives its address. */
export function servePlayground(cli: string): Promise<string> {
  const server = spawn(process.execPath, [cli, 'playground', '--port', '0', '--json']);
  onTestFinished(() => void server.kill());
  return new Promise((resolve, reject) => {
    server.stdout.once('data', (line) => resolve(JSON.parse(String(line)).url));
    server.stderr.once('data', (line) => reject(new Error(String(line))));
  });
}
