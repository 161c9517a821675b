import type { Site } from '../site.js';
import type { Demands } from './demands.js';

/** A site that one probe has not ruled out. */
export interface Survivor {
  readonly site: Site;
  /** Its controls must meet one of these. Undefined if the probe says nothing of them. */
  readonly demands?: readonly Demands[];
  /** The probe's state is too large here, so it survives untested. */
  readonly untested?: boolean;
  /** For a one-qubit gate: the only controls that it may have. */
  readonly controls?: readonly number[];
  /** It stands for gates that cannot all be tried, for this reason. */
  readonly gap?: string;
}
