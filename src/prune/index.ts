export { prune } from './prune.js';
export type { PruneEdit, PruneGateSet, PruneOptions, PrunePass, PruneResult } from './types.js';
