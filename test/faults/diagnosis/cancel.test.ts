import { expect, it } from 'vitest';
import type { JobOptions } from '../../../src/base/job.js';
import {
  buildDiagnosisTree,
  diagnose,
  generateDiagnosticTests,
} from '../../../src/faults/diagnosis/index.js';
import { makeTestable } from '../../../src/faults/testable/index.js';
import { THREE_17 } from './cases.js';

const models = ['smgf', 'mmgf'] as const;

it.each<[string, (job: JobOptions) => Promise<unknown>]>([
  ['diagnose', (job) => diagnose(THREE_17, [], { ...job, models })],
  ['generateDiagnosticTests', (job) => generateDiagnosticTests(THREE_17, { ...job, models })],
  ['buildDiagnosisTree', (job) => buildDiagnosisTree(THREE_17, { ...job, models })],
  ['makeTestable', (job) => makeTestable(THREE_17, { ...job, scheme: 'one-vector' })],
])('%s sees a signal that a timer aborts', async (_, run) => {
  const controller = new AbortController();
  // Stands for a long stage, during which the timer becomes due.
  const onProgress = ({ stage }: { stage: string }) => {
    if (!/^(comparing faults|proving)/.test(stage)) return;
    setTimeout(() => controller.abort());
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60);
  };
  await expect(run({ signal: controller.signal, onProgress })).rejects.toThrow('cancelled');
});
