export { debug } from './debug.js';
export { applyFix, type Fix, type FixEdit } from '../circuit/edit.js';
export type { DebugEngine, DebugOptions, RepairKind } from './options.js';
export type { DebugResult, FixGroup, GroupEdit, Suspect } from './result.js';
