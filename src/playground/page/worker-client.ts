import type { OnProgress } from '../../base/job.js';
import {
  Failure,
  type PartReply,
  type PartRequest,
  type Remark,
  type Reply,
  type Request,
  type Service,
} from '../messages.js';
import { loadPart } from './parts.js';

/** How a call ends when its worker is stopped. */
export class Stopped extends Error {}

interface Waiting {
  readonly resolve: (value: never) => void;
  readonly reject: (error: Error) => void;
  readonly onProgress?: OnProgress;
}

const errorRemark = (message: string): Remark => ({ severity: 'error', reason: message, message });

export function remarkOn(error: unknown): Remark {
  return error instanceof Failure
    ? error.remark
    : errorRemark(error instanceof Error ? error.message : String(error));
}

/** A worker from a blob inherits the page's Content-Security-Policy, on any host. */
let workerUrl: string | undefined;

/** A worker, which starts with the first call and again after `stop`. */
export class WorkerClient {
  private worker: Promise<Worker> | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private calls = 0;

  /** Rejects with `Stopped` if the worker is stopped first. */
  call<Method extends keyof Service>(
    method: Method,
    args: Parameters<Service[Method]>,
    onProgress?: OnProgress,
  ): Promise<Awaited<ReturnType<Service[Method]>>> {
    return new Promise((resolve, reject) => {
      const id = ++this.calls;
      this.waiting.set(id, { resolve, reject, onProgress });
      (this.worker ??= this.start()).then(
        (worker) => this.waiting.has(id) && worker.postMessage({ id, method, args } satisfies Request),
        (error: Error) => this.stop(error),
      );
    });
  }

  /** Ends the work at once, whatever the worker is doing. */
  stop(cause: Error = new Stopped()): void {
    this.worker?.then(
      (worker) => worker.terminate(),
      () => undefined,
    );
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(cause);
    this.waiting.clear();
  }

  private async start(): Promise<Worker> {
    const code = await loadPart('worker');
    const worker = new Worker(
      (workerUrl ??= URL.createObjectURL(new Blob([code], { type: 'text/javascript' }))),
    );
    worker.onerror = ({ message = 'it did not start' }) =>
      this.stop(new Error(`The worker failed: ${message}`));
    worker.onmessage = ({ data }: MessageEvent<Reply | PartRequest>) => {
      if ('part' in data) return this.deliver(worker, data);
      const call = this.waiting.get(data.id);
      if ('progress' in data) return call?.onProgress?.(data.progress);
      this.waiting.delete(data.id);
      if ('value' in data) call?.resolve(data.value as never);
      else call?.reject(new Failure(data.failure));
    };
    return worker;
  }

  private deliver(worker: Worker, { part }: PartRequest): void {
    loadPart(part).then(
      (base64) => worker.postMessage({ part, base64 } satisfies PartReply),
      (error: Error) => this.stop(error),
    );
  }
}
