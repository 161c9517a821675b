import { TRUE } from '../../bdd/kernel.js';
import { needsControl } from '../../circuit/gate-table.js';
import { orAll } from '../../encode/algebra.js';
import type { Case } from '../case.js';
import type { Controls, ControlRange } from '../control-space.js';
import { type Findings } from '../findings.js';
import { editsOf, gateAt, isGap, literalsOf, type Prefix, type Template } from '../site.js';
import { seesEverything } from './bundle.js';
import { actingLike, firesOn, type Demands } from './demands.js';
import type { Probe } from './probe.js';
import type { ProbePool } from './probe-pool.js';
import type { Runner } from './runner.js';
import type { Survivor } from './survivor.js';
import { amplitudesOf } from './state.js';

const TOO_ENTANGLED = 'some states are too entangled to simulate, so not every edit was tried';

/** Finds the controls of a fix's last edit, where states need amplitudes. */
export class SiteSolver {
  constructor(
    private readonly subject: Case,
    private readonly runner: Runner,
    private readonly probes: ProbePool,
    private readonly findings: Findings,
  ) {}

  async solve(prefix: Prefix, survivor: Survivor): Promise<void> {
    const { subject, findings } = this;
    const { site, demands, untested, gap } = survivor;
    const { position, shape } = site;
    const template = [...prefix.template, site];
    // Each further try would be a whole check, and the list could not be complete anyway.
    if (untested && !findings.isEmpty) return void (findings.gap ??= TOO_ENTANGLED);
    if (!shape) return this.tryOne(template, [...prefix.controls, []]);
    if (!isGap(position) && this.showsEveryChange) {
      // Nothing can take the place of a gate that has to go.
      const removal = [...prefix.template, { position, shape: undefined }];
      if (subject.isProved(editsOf(subject.gates, removal, [...prefix.controls, []]))) return;
    }
    if (gap !== undefined) return void (findings.gap ??= gap);
    if (survivor.controls && !untested) return this.tryOne(template, [...prefix.controls, survivor.controls]);
    if (!untested) return this.solveControls(prefix, template, demands);
    findings.gap ??= TOO_ENTANGLED;
    const old = isGap(position) ? undefined : subject.gates[gateAt(position)];
    if (!old || survivor.controls || old.kind === shape.kind || `${old.targets}` !== `${shape.targets}`)
      return;
    const controls = literalsOf(old);
    const isAllowed =
      (subject.library.mixed || controls.every((literal) => (literal & 1) === 0)) &&
      (controls.length > 0 || !needsControl(shape));
    if (isAllowed) await this.tryOne(template, [...prefix.controls, controls]);
  }

  /** Then a site has one fix at most. */
  private get showsEveryChange(): boolean {
    return this.subject.total && seesEverything(this.subject.problem);
  }

  private async tryOne(template: Template, controls: Controls): Promise<void> {
    if ((await this.attempt(template, controls)) === true) this.findings.addOne(template, controls);
  }

  /** True for a fix. Otherwise the probe that refutes it, if one does. */
  private async attempt(template: Template, controls: Controls): Promise<true | Probe | undefined> {
    const { subject, probes } = this;
    const edits = editsOf(subject.gates, template, controls);
    const isKnown = subject.isProved(edits) || subject.slidesFromProved(edits);
    const refuting = isKnown ? undefined : probes.refuting(template, controls);
    if (refuting) return refuting;
    const outcome = await subject.verify(edits);
    if (outcome.verdict === 'equivalent') return true;
    if (outcome.verdict === 'unknown') this.findings.undecided(outcome.reason);
    else probes.learn(outcome.witness);
    return probes.refuting(template, controls);
  }

  /** Tries candidates, and settles with each all others that act the same on the states that matter. */
  private async solveControls(
    prefix: Prefix,
    template: Template,
    demands: readonly Demands[] | undefined,
  ): Promise<void> {
    const { subject, findings } = this;
    const [{ position, shape }] = template;
    const before =
      template.length === 1 &&
      this.showsEveryChange &&
      isGap(position) &&
      findings.familyOf([{ position: position - 2, shape }]);
    if (before && subject.slidesFromProved(editsOf(subject.gates, template, before.required)))
      return findings.copy(before, template);
    const { space } = findings;
    const { kernel } = space;
    const slot = prefix.template.length;
    const literals = space.bottomUp(subject.library.literals(template[slot].shape));
    const range: ControlRange = {
      required: [...prefix.controls, []],
      open: [...prefix.controls.map(() => []), literals],
    };
    const meets = ({ firing, idle }: Demands): number => {
      // Without the literals that are ruled out anyway, the idle patterns make a far smaller diagram.
      const isPossible = (literal: number): boolean => firing.every((pattern) => firesOn([literal], pattern));
      const possible = literals.filter(isPossible);
      const stopped =
        space.hasNone(
          slot,
          literals.filter((literal) => !isPossible(literal)),
        ) ^ 1;
      const fired = idle.map((pattern) =>
        space.hasNone(
          slot,
          possible.filter((literal) => !firesOn([literal], pattern)),
        ),
      );
      return orAll(kernel, [stopped, ...fired]) ^ 1;
    };
    const choices = findings.build(() =>
      kernel.and(space.wellFormed(template, range), demands ? orAll(kernel, demands.map(meets)) : TRUE),
    );
    await findings.tryEach(template, range, choices, async (candidate, untried) => {
      const result = await this.attempt(template, candidate);
      const isFix = result === true;
      if (isFix && this.showsEveryChange)
        return { isFix, isOnly: true, alike: () => space.between(range, candidate, candidate) };
      const probes = isFix ? this.probes.everyInput : result && [result];
      const patterns = this.patternsAt(probes, prefix, template[slot].position);
      const alike = (): number => {
        const same = patterns
          ? meets(actingLike(candidate[slot], patterns))
          : space.between(range, candidate, candidate);
        return isFix ? kernel.and(untried, same) : same;
      };
      return { isFix, alike };
    });
  }

  /** The basis states that some probes hold at a position. */
  private patternsAt(
    probes: readonly Probe[] | undefined,
    { template, controls }: Prefix,
    position: number,
  ): Set<string> | undefined {
    const states = probes?.map((probe) =>
      amplitudesOf(this.runner.stateAt(probe, template, controls, position)),
    );
    if (!states?.every((amplitudes) => amplitudes !== undefined)) return undefined;
    return new Set(states.flatMap((amplitudes) => [...amplitudes.keys()]));
  }
}
