export { convert, type Conversion, type ConvertOptions, type OutputFormat } from './convert.js';
