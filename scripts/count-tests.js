// Sums vitest's JSON reports into one line. A missing report, or a file that fails outside its tests, is a failure.
import { existsSync, readFileSync } from 'node:fs';

let [passed, failed, skipped] = [0, 0, 0];
for (const path of process.argv.slice(2)) {
  if (!existsSync(path)) {
    failed++;
    continue;
  }
  const run = JSON.parse(readFileSync(path, 'utf8'));
  const broken = run.testResults.filter(
    (file) => file.status === 'failed' && file.assertionResults.every(({ status }) => status !== 'failed'),
  );
  passed += run.numPassedTests;
  failed += run.numFailedTests + broken.length;
  skipped += run.numPendingTests;
}
if (skipped > 0) console.log(`${skipped} skipped`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
