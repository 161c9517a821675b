import type { Progress } from '../../base/job.js';
import type { PartReply, Reply, Request, Service } from '../messages.js';
import { runJob, type Finished } from './jobs.js';
import { openFile, remarkOf } from './reading.js';
import { readingOf } from './previews.js';
import { fetchFromPage, receivePart } from './solver-files.js';

/** Jobs tell of their progress far more often than a page can show it. */
const PROGRESS_MILLISECONDS = 100;
/** A new stage is told at once, since it may be a long and silent one; but only so many in that time. */
const MOST_STAGES = 20;

let last: Finished | undefined;

function service(onProgress: (progress: Progress) => void): Service {
  const present = <T>(part: T | undefined): T => {
    if (part === undefined) throw new Error('the last job left no such result');
    return part;
  };
  return {
    open: openFile,
    read: readingOf,
    async run(job, workspace) {
      last = undefined;
      last = await runJob(job, workspace, onProgress);
      return last.answer;
    },
    step: async (...place) => present(last?.walk).frame(...place),
    apply: (change) => present(last?.apply)(change),
  };
}

async function serve({ id, method, args }: Request): Promise<void> {
  const reply = (message: Reply): void => self.postMessage(message);
  let [due, stage, stages] = [0, '', 0];
  const onProgress = (progress: Progress): void => {
    const now = performance.now();
    if (now >= due) [due, stages] = [now + PROGRESS_MILLISECONDS, 0];
    else if (progress.stage === stage || ++stages > MOST_STAGES) return;
    stage = progress.stage;
    reply({ id, progress });
  };
  try {
    const work = service(onProgress)[method] as (...given: readonly unknown[]) => Promise<unknown>;
    reply({ id, value: await work(...args) });
  } catch (error) {
    reply({ id, failure: remarkOf(error) });
  }
}

self.fetch = fetchFromPage;
self.onmessage = ({ data }: MessageEvent<Request | PartReply>) =>
  'part' in data ? receivePart(data) : serve(data);
