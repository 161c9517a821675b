import type { Line } from '../../circuit/circuit.js';

export const NEVER_FIRES = 'it never fires on an input that matters';
export const NEVER_SEEN = 'its effect never reaches an output that matters';

export function controlNeverMatters({ name }: Line): string {
  return `control ${name} never matters`;
}
