/** Limits on one piece of work. An absent field is no limit. */
export interface Limits {
  /** Seconds from the start of the work. */
  readonly timeout?: number;
  /** Bytes that the work's tables may take. */
  readonly maxMemory?: number;
  /** Stops the work at its next poll. */
  readonly signal?: { readonly aborted: boolean };
  /** Measures the bytes in use where the platform can, so that `maxMemory` also covers solvers. */
  readonly memoryInUse?: () => number;
}

/** What ran out. */
export type Resource = 'time' | 'memory' | 'cancelled';

const MESSAGES: Record<Resource, string> = {
  time: 'out of time',
  memory: 'out of memory',
  cancelled: 'cancelled',
};

/** Thrown from inside an operation that ran out. It is never a verdict, and leaves managers usable. */
export class BudgetExceeded extends Error {
  override readonly name = 'BudgetExceeded';

  constructor(readonly resource: Resource) {
    super(MESSAGES[resource]);
  }
}

/** Measuring memory is a system call; at this interval it costs under a thousandth of the time. */
const MEASURE_EVERY_MS = 20;

/** How long work may keep the event loop waiting where it can pause. Each pause costs a millisecond or a few. */
const BREATHE_EVERY_MS = 50;
let nextBreath = 0;

/** Time and memory left for a piece of work. Long loops call {@link poll} every few thousand steps. */
export class Budget {
  private deadline: number;
  private maxBytes: number;
  private nextMeasurement = 0;
  private parent: Budget | undefined;

  constructor(private readonly limits: Limits = {}) {
    this.deadline = performance.now() + (limits.timeout ?? Infinity) * 1000;
    this.maxBytes = limits.maxMemory ?? Infinity;
  }

  /** Infinity without a time limit. */
  get secondsLeft(): number {
    return Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  /** Infinity without a memory limit. */
  get maxMemory(): number {
    return this.maxBytes;
  }

  /** What has run out, if anything has. */
  get exhausted(): Resource | undefined {
    const now = performance.now();
    if (this.limits.signal?.aborted) return 'cancelled';
    if (now >= this.deadline) return 'time';
    if (this.limits.memoryInUse && now >= this.nextMeasurement) {
      if (this.limits.memoryInUse() > this.maxBytes) return 'memory';
      this.nextMeasurement = now + MEASURE_EVERY_MS;
    }
    return this.parent?.exhausted;
  }

  /** @throws {@link BudgetExceeded} once anything has run out. */
  poll(): void {
    const resource = this.exhausted;
    if (resource) throw new BudgetExceeded(resource);
  }

  /** Whether a signal can stop the work. */
  get cancellable(): boolean {
    return this.limits.signal !== undefined || (this.parent?.cancellable ?? false);
  }

  /** {@link poll} for async work. It first lets timers and events run now and then, or they could never abort a signal. */
  async breathe(): Promise<void> {
    if (this.cancellable && performance.now() >= nextBreath) {
      await new Promise((resume) => setTimeout(resume));
      nextBreath = performance.now() + BREATHE_EVERY_MS;
    }
    this.poll();
  }

  /** Call before tables grow to `bytes` in all. @throws {@link BudgetExceeded} if that is too much. */
  checkMemory(bytes: number): void {
    if (bytes > this.maxBytes) throw new BudgetExceeded('memory');
  }

  /** A budget for one attempt: the tighter of this one and `limits`. */
  part(limits: Limits): Budget {
    const part = new Budget(limits);
    part.parent = this;
    part.deadline = Math.min(part.deadline, this.deadline);
    part.maxBytes = Math.min(part.maxBytes, this.maxBytes);
    return part;
  }

  /** Runs `work` on a {@link part}; undefined if that part ran out. Still throws if this budget did. */
  attempt<T>(limits: Limits, work: (budget: Budget) => T): T | undefined {
    try {
      return work(this.part(limits));
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      this.poll();
      return undefined;
    }
  }

  /** {@link attempt} for async work. It gives what ran out; an array that the platform refuses counts as memory. */
  async attemptAsync<T>(limits: Limits, work: (budget: Budget) => Promise<T>): Promise<T | BudgetExceeded> {
    try {
      return await work(this.part(limits));
    } catch (error) {
      const refused =
        error instanceof RangeError && /allocat|memory|Invalid (typed )?array length/i.test(error.message);
      if (!refused && !(error instanceof BudgetExceeded)) throw error;
      this.poll();
      return refused ? new BudgetExceeded('memory') : (error as BudgetExceeded);
    }
  }
}

/** A signal for a budget's limits that asks `isOver` at each poll. */
export function signalWhen(isOver: () => boolean): { readonly aborted: boolean } {
  return {
    get aborted(): boolean {
      return isOver();
    },
  };
}
