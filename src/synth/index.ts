export { embed, type Embedding, type EmbedOptions } from './embed.js';
export type { SynthesisMethod } from './methods.js';
export {
  synthesize,
  type SynthesisCandidate,
  type SynthesisOptions,
  type SynthesisResult,
} from './synthesize.js';
