import type { Progress } from '../../base/job.js';
import type { Remark, Service } from '../messages.js';
import { asksTheSame, type Job, type Workspace } from '../workspace.js';
import { answerView, failureView, type AnswerActions } from './answer.js';
import type { Desk } from './desk.js';
import { element, find } from './dom.js';
import { remarkOn, Stopped, WorkerClient } from './worker-client.js';

const CLOCK_MILLISECONDS = 200;
/** A job that ended this soon is run again when its workspace is opened. */
const QUICK_SECONDS = 5;
const OUTDATED = 'The files or options have changed since this answer. Run the job again.';

export interface RunnerEvents {
  /** @param what Names the change in a sentence. */
  readonly onApplied: (change: Awaited<ReturnType<Service['apply']>>, what: string, job: Job) => void;
  readonly onAnswer: () => void;
}

/** Runs one job at a time, and shows its progress and its answer. */
export class Runner {
  private readonly worker = new WorkerClient();
  private readonly area = find('#answer');
  private readonly banner = element('p', {}, OUTDATED);
  private running: object | undefined;
  private shown?: { readonly view: HTMLElement; readonly asked: Workspace; readonly quickJob?: Job };

  constructor(
    private readonly desk: Desk,
    private readonly events: RunnerEvents,
  ) {
    find('#cancel').onclick = () => this.cancel();
  }

  /** The job whose answer is shown, if it is up to date and came quickly. */
  get quickJob(): Job | undefined {
    return this.isCurrent ? this.shown?.quickJob : undefined;
  }

  private get isCurrent(): boolean {
    return this.shown !== undefined && asksTheSame(this.shown.asked, this.desk.workspace);
  }

  /** @param reveals Whether to scroll to the answer. */
  async run(job: Job, reveals = true): Promise<void> {
    const hadFocus = this.area.contains(document.activeElement);
    this.clear();
    const asked = this.desk.workspace;
    const run = (this.running = {});
    const start = performance.now();
    const seconds = (): number => (performance.now() - start) / 1000;
    let progress: Progress = { stage: 'starting' };
    const clock = setInterval(() => this.showProgress(progress, seconds()), CLOCK_MILLISECONDS);
    this.showProgress(progress, 0);
    find('#running').hidden = false;
    try {
      const answer = await this.worker.call('run', [job, asked], (latest) => (progress = latest));
      const view = answerView(job, answer, this.actionsFor(job));
      this.shown = { view, asked, quickJob: seconds() < QUICK_SECONDS ? job : undefined };
    } catch (error) {
      if (error instanceof Stopped) return;
      this.shown = { view: this.failure(remarkOn(error), asked), asked };
    } finally {
      clearInterval(clock);
      if (this.running === run) this.endProgress(job);
    }
    const { view } = this.shown;
    this.area.replaceChildren(view);
    this.refresh();
    const verdict = Object.assign(find('h1', view), { tabIndex: -1 });
    find('#spoken').textContent = verdict.textContent;
    if (hadFocus) verdict.focus({ preventScroll: true });
    if (reveals && !document.activeElement?.closest('.editor'))
      find('header', view).scrollIntoView({ block: 'nearest' });
    this.events.onAnswer();
  }

  cancel(): void {
    if (!this.running) return;
    this.clear();
    this.area.replaceChildren(element('p', {}, 'Cancelled. Nothing is proved either way.'));
    find('#spoken').textContent = 'Cancelled';
  }

  /** Stops the job, and takes the answer away. */
  clear(): void {
    if (this.running) this.worker.stop();
    this.endProgress('check');
    this.shown = undefined;
    // The page keeps its height, so that it does not scroll between two answers.
    this.area.style.minHeight = `${Math.max(0, innerHeight - this.area.getBoundingClientRect().top - 80)}px`;
    this.area.replaceChildren();
    find('#spoken').textContent = '';
    for (const { editor } of Object.values(this.desk.sheets)) editor.pointAt(undefined);
  }

  /** An answer must never pass for one to another question. */
  refresh(): void {
    if (!this.shown) return;
    const { isCurrent } = this;
    const { view } = this.shown;
    view.classList.toggle('outdated', !isCurrent);
    for (const changer of view.querySelectorAll<HTMLButtonElement>('.changer')) changer.disabled = !isCurrent;
    if (isCurrent) this.banner.remove();
    else view.before(this.banner);
  }

  private showProgress({ stage, fraction }: Progress, seconds: number): void {
    find('#stage').textContent = `${stage}, ${seconds.toFixed(0)} s`;
    if (fraction === undefined) find('progress').removeAttribute('value');
    else find('progress').setAttribute('value', String(fraction));
  }

  /** @param job Its button takes the focus from Cancel. */
  private endProgress(job: Job): void {
    if (document.activeElement === find('#cancel')) find(`#${job}`).focus({ preventScroll: true });
    this.running = undefined;
    find('#running').hidden = true;
  }

  private failure(remark: Remark, asked: Workspace): HTMLElement {
    const { slot, line } = remark;
    if (!slot || !line) return failureView(remark);
    const sheet = this.desk.sheets[slot];
    if (asksTheSame(asked, this.desk.workspace)) sheet.remark([remark]);
    return failureView(remark, () => sheet.editor.goTo(line));
  }

  private actionsFor(job: Job): AnswerActions {
    return {
      run: (next) => void this.run(next),
      frame: (...place) => this.worker.call('step', place).catch(() => undefined),
      point: (side, line) => {
        if (this.isCurrent) this.desk.sheets[side === 0 ? 'circuit' : 'golden'].editor.pointAt(line);
      },
      apply: async (change, what) => {
        const { shown } = this;
        try {
          const applied = await this.worker.call('apply', [change]);
          if (this.shown === shown && this.isCurrent) this.events.onApplied(applied, what, job);
        } catch (error) {
          if (!(error instanceof Stopped)) shown?.view.prepend(failureView(remarkOn(error)));
        }
      },
    };
  }
}
