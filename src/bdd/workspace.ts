import type { Limits } from '../base/budget.js';
import { Session } from '../dd/session.js';
import type { BddKernel } from './kernel.js';

/** What a manager and its handles share: a session that also sifts, under `autoSift`. */
export class Workspace extends Session<BddKernel> {
  constructor(kernel: BddKernel, limits: Limits) {
    super(kernel, 'BDD', limits);
  }

  protected override collectIfDue(): boolean {
    return this.kernel.collectIfDue(() => this.roots.edges());
  }

  /** Under a better order the result may fit. */
  protected override makeRoom(isClean: boolean): boolean {
    if (!this.kernel.autoSift) return super.makeRoom(isClean);
    this.kernel.sift(this.roots.edges());
    return true;
  }
}
