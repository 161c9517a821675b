export {
  formatDesign,
  parseDesign,
  type InputFormat,
  type ParseDesignOptions,
  type TextFormat,
} from './format-table.js';
export { parseNetlist } from './netlist-formats.js';
export type { IncludedFile, NetlistOptions, ParseOptions, Poll } from './parse-options.js';
