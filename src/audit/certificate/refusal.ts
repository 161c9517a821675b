/** Why a step, or a claim, is not accepted. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
}

/** Every check of the checker is a call of this. */
export function demand(holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw new Refusal(otherwise);
}
