export {
  formatDesign,
  parseDesign,
  type InputFormat,
  type ParseDesignOptions,
  type TextFormat,
} from './format-table.js';
export type { IncludedFile, ParseOptions, Poll } from './parse-options.js';
