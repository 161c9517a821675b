// Compiles the simulator's AssemblyScript kernel and embeds it in a module, so that
// neither Node nor a browser has a file to locate.
import { statSync, writeFileSync } from 'node:fs';

const SOURCE = 'src/simulate/assembly/kernel.ts';
const TARGET = 'src/simulate/kernel.generated.ts';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified(TARGET) < Math.max(modified(SOURCE), modified('scripts/build-kernel.js'))) {
  const asc = await import('assemblyscript/asc');
  const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--importMemory'];
  let binary;
  const { error } = await asc.main([SOURCE, '--outFile', 'kernel.wasm', ...flags], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => void (binary = bytes),
  });
  if (error) throw error;
  writeFileSync(
    TARGET,
    `export const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
