import type { AnyDesign } from '../../circuit/boolean-function.js';
import type { ProblemOptions } from '../../problem/options.js';
import { obstacleTo } from '../../problem/placement.js';

/** Whether the options tell lines apart by their places, which a placement would change. All at 0 tells none apart. */
export function masksLines({ constants = '', garbage }: ProblemOptions): boolean {
  return garbage !== undefined || !/^[0,]*$/.test(constants);
}

/** Whether `check` looks for a placement: on request, or where both programs end by measuring and say no more. */
export function wantsPlacement(designs: readonly AnyDesign[], options: ProblemOptions): boolean {
  if (options.map !== undefined) return options.map === 'auto';
  const bothMeasure = designs.every((design) => 'lines' in design && design.measurements?.length);
  return bothMeasure && !obstacleTo(designs) && !masksLines(options) && !options.spec;
}
