export { embed, type Embedding, type EmbedOptions } from './embed.js';
export {
  synthesize,
  type SynthesisCandidate,
  type SynthesisMethod,
  type SynthesisOptions,
  type SynthesisResult,
} from './synthesize.js';
