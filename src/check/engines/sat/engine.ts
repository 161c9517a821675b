import { differsOn, EQUIVALENT, unknown, type Engine } from '../../outcome.js';
import { buildMiter } from '../miter.js';
import { onMiter } from '../on-miter.js';
import { identityMiter } from './identity-miter.js';
import { searchRelatedSides, searchWithSat } from './sat.js';

export const bySat = onMiter(searchWithSat);
export const byRelatedSides = onMiter(searchRelatedSides);

export const byIdentityMiter: Engine = async (problem, context) => {
  const identity = identityMiter(problem);
  if (!identity) return unknown('there is no identity miter for these declarations');
  const found = await searchWithSat(buildMiter(identity.problem, context.budget), context);
  return found ? differsOn(identity.originalInput(found)) : EQUIVALENT;
};
