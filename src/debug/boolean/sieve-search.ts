import { countOnes } from '../../simulate/block.js';
import type { Case } from '../case.js';
import type { Findings } from '../findings.js';
import type { Suspect } from '../result.js';
import { choices, type Search } from '../search.js';
import { positionAfter, templateKey, type Site, type Template } from '../site.js';
import { rankSites, suspectsFrom, type Ballot } from '../votes.js';
import { BackwardSieve } from './backward-sieve.js';
import { ForwardSieve } from './forward-sieve.js';
import type { Samples } from './samples.js';
import type { Sieve } from './sieve.js';
import { TemplateSolver } from './template-solver.js';
import { firing } from '../../simulate/lanes.js';

/** Estimated nanoseconds that voting, and each pass of guesses, may take. A shorter search needs neither. */
const GUESS_COST = 2e9;
/** Templates solved for one prefix before it pays to sift the rest with what they have taught. */
const SIFT_AGAIN_AFTER = { backward: 1, forward: 16 };
/** Rounds of breeding witnesses. Each costs about as much as solving one template. */
const BREEDING_ROUNDS = 24;
const ALL_LANES = -1;
/** Sites that are kept where a sample will do. */
const MOST_KEPT = 1 << 18;

function someOf(sites: Iterable<Site>): Site[] {
  const kept: Site[] = [];
  for (const site of sites) if (kept.push(site) === MOST_KEPT) break;
  return kept;
}

/**
 * Tries every site for all edits but the last, sifts the last with counterexamples, and solves the
 * controls of the few templates that pass.
 */
export class SieveSearch implements Search {
  readonly name = 'sieve';
  private backward: Sieve | undefined;
  private forward: Sieve | undefined;

  constructor(
    private readonly subject: Case,
    private readonly samples: Samples,
  ) {}

  async exhaust(findings: Findings): Promise<void> {
    const { gates, library } = this.subject;
    if (findings.size === 1) this.sharpenSieve();
    await this.search(findings, 'searching', (from) => library.sites(gates.length, from));
  }

  seconds(size: number): number {
    const { gates, library } = this.subject;
    return (choices((2 * gates.length + 1) * library.shapeCount, size - 1) * this.sieve.cost) / 1e9;
  }

  isDear(size: number): boolean {
    return size > 1 && 1e9 * this.seconds(size) > GUESS_COST;
  }

  /** Takes all edits but the last from the sites that counterexamples vote for. */
  async guess(findings: Findings): Promise<void> {
    const ranked = rankSites(this.subject.gates, this.ballots());
    let count = Math.min(ranked.length, 4 * findings.size);
    const cost = (sites: number): number =>
      choices(sites, findings.size - 1) * this.sieve.cost * 2 ** findings.size;
    while (count < ranked.length && cost(count + 1) < GUESS_COST) count++;
    const likely = ranked.slice(0, count).sort((a, b) => a.position - b.position);
    await this.search(findings, 'trying suspects', (from) =>
      likely.filter(({ position }) => position >= from),
    );
  }

  suspects(): Suspect[] {
    const { steps, gates } = this.subject;
    const { start, lanes } = this.samples.witnesses;
    const state = start.slice();
    const fired = new Int32Array(gates.length);
    for (let step = 0; step < steps.count; step++) {
      const flips = firing(steps, step, state);
      state[steps.target[step]] ^= flips;
      fired[steps.gate[step]] |= flips & (2 ** lanes.length - 1);
    }
    return suspectsFrom(gates, this.ballots(), fired.map(countOnes));
  }

  private get sieve(): Sieve {
    const { subject, samples } = this;
    const { witnesses } = samples;
    if (2 * countOnes(witnesses.known) >= Math.min(witnesses.added, 32)) {
      return (this.backward ??= new BackwardSieve(subject, witnesses));
    }
    return (this.forward ??= new ForwardSieve(subject, witnesses, samples.tracer.simulator));
  }

  private sharpenSieve(): void {
    const { samples, subject } = this;
    if (samples.exhaustive || samples.witnesses.added >= 32) return;
    for (let round = 0; round < BREEDING_ROUNDS && this.sieve === this.backward; round++) {
      subject.budget.poll();
      const sites = someOf(this.sieve.lastSites([], ALL_LANES));
      if (sites.length <= BREEDING_ROUNDS) return;
      samples.breed(sites);
    }
  }

  /** On an input that only one error affects, that error's site alone can correct the output. */
  private ballots(): Ballot[] {
    const { sieve, subject } = this;
    const { lanes, known } = this.samples.witnesses;
    const voters = sieve === this.backward ? lanes.filter((lane) => (known >>> lane) & 1) : lanes;
    return voters.slice(0, Math.max(4, GUESS_COST / sieve.cost)).map((lane) => {
      subject.budget.poll();
      return someOf(sieve.lastSites([], 1 << lane));
    });
  }

  private async search(
    findings: Findings,
    stage: string,
    sitesFrom: (position: number) => Iterable<Site>,
  ): Promise<void> {
    const { subject } = this;
    const solver = new TemplateSolver(subject, this.samples, findings);
    function* prefixes(prefix: Template): Generator<Template> {
      if (prefix.length === findings.size - 1) yield prefix;
      else for (const site of sitesFrom(positionAfter(prefix))) yield* prefixes([...prefix, site]);
    }
    let shown = -1;
    for (const prefix of prefixes([])) {
      await subject.budget.breathe();
      const position = prefix[0]?.position ?? 0;
      if (position > shown) {
        const left = 1 - position / (2 * subject.gates.length + 1);
        subject.progress(`${stage} for ${findings.size}-edit fixes`, 1 - left ** findings.size);
        shown = position;
      }
      for (const template of this.completions(prefix, findings)) {
        if (findings.size === 1)
          subject.progress(
            'searching for 1-edit fixes',
            template[0].position / (2 * subject.gates.length + 1),
          );
        await solver.solve(template);
      }
    }
  }

  /** Each template that starts with `prefix` and passes the sieve, once. */
  private *completions(prefix: Template, findings: Findings): Generator<Template> {
    const { witnesses } = this.samples;
    let tried: Set<string> | undefined;
    let removable = -1;
    for (let again = true; again;) {
      again = false;
      const [version, before] = [witnesses.added, tried?.size ?? 0];
      const { sieve } = this;
      const patience = SIFT_AGAIN_AFTER[sieve === this.backward ? 'backward' : 'forward'];
      for (const site of sieve.lastSites(prefix, ALL_LANES)) {
        if (site.position === removable) continue;
        const key = templateKey([site]);
        if ((tried ??= new Set()).has(key)) continue;
        tried.add(key);
        yield [...prefix, site];
        // Where every change shows, nothing can take the place of a gate that has to go.
        if (!site.shape && prefix.length === 0 && this.subject.total && findings.familyOf([site]))
          removable = site.position;
        // Doubling keeps the sifting within a logarithmic factor, whether or not it helps.
        again = witnesses.added !== version && tried.size >= 2 * before + patience;
        if (again) break;
      }
    }
  }
}
