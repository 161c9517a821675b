export { prune } from './prune.js';
export type {
  PruneEdit,
  PruneGateSet,
  PruneMatching,
  PruneOptions,
  PrunePass,
  PruneResult,
} from './types.js';
