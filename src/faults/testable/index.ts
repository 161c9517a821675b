export type { SchemeCoverage, SchemeName, TestableOptions } from './scheme.js';
export { makeTestable, type Testable } from './testable.js';
