import { checkCount, show } from '../dd/arguments.js';
import type { Limits } from '../base/budget.js';
import { Session } from '../dd/session.js';
import { PiddKernel } from './kernel.js';
import type { Permutation } from './pidd.js';

/** What a manager and its handles share: the session, and the points that their arguments must fit. */
export class Workspace extends Session<PiddKernel> {
  constructor(
    readonly points: number,
    limits: Limits,
  ) {
    super(new PiddKernel(), 'πDD', limits);
  }

  checkPoint(point: number): void {
    checkCount('a point', point, this.points - 1);
  }

  checkPermutation(permutation: Permutation): void {
    if (permutation?.length !== this.points) {
      throw new RangeError(
        `a permutation needs ${this.points} images, got ${permutation?.length ?? show(permutation)}`,
      );
    }
    const taken = new Uint8Array(this.points);
    for (let point = 0; point < this.points; point++) {
      this.checkPoint(permutation[point]);
      if (taken[permutation[point]]++)
        throw new RangeError(`a permutation has the image ${permutation[point]} twice`);
    }
  }
}
