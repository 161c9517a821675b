// An answer is the report that `--report` writes, with buttons added.
import type { Answer, Remark } from '../messages.js';
import type { Job } from '../workspace.js';
import { button, copy, download, element, find } from './dom.js';
import { stepper, type StepperSource } from './stepper.js';

export interface AnswerActions extends StepperSource {
  /** @param what Names the change in a sentence. */
  apply(change: number, what: string): void;
  run(job: Job): void;
}

const MOST_WARNINGS = 8;
const COPIED_MILLISECONDS = 1500;

function commandBox(commandLine: string): HTMLElement {
  const text = element('code', {}, commandLine);
  const copier = button(
    'Copy',
    async () => {
      if (!(await copy(commandLine))) return getSelection()?.selectAllChildren(text);
      copier.textContent = 'Copied';
      setTimeout(() => (copier.textContent = 'Copy'), COPIED_MILLISECONDS);
    },
    { className: 'quiet', ariaLabel: 'Copy the command line' },
  );
  return element('div', { className: 'command' }, text, copier);
}

/** A button that changes the circuit, which must not work on a text that has changed since. */
const changer = (text: string, action: () => void): HTMLElement =>
  button(text, action, { className: 'primary changer' });

function addFixButtons(report: HTMLElement, { changes }: Answer, actions: AnswerActions): void {
  [...report.querySelectorAll('section:has(del, ins) > h2')].slice(0, changes).forEach((title, k) => {
    title.classList.add('row');
    title.append(changer(`Apply fix ${k + 1}`, () => actions.apply(k, `Fix ${k + 1}`)));
  });
}

export function answerView(job: Job, answer: Answer, actions: AnswerActions): HTMLElement {
  const { commandLine, warnings, downloads, changes, walk, next } = answer;
  const report = element(
    'div',
    {},
    ...find('main', new DOMParser().parseFromString(answer.report, 'text/html')).children,
  );
  const [header, verdict] = [find('header', report), find('h1', report)];
  const buttons = element(
    'span',
    { className: 'row' },
    next && button('Find a fix', () => actions.run(next), { className: 'primary' }),
    job === 'prune' && changes > 0 && changer('Apply the pruning', () => actions.apply(0, 'The pruning')),
    ...downloads.map(({ label, name, text }) =>
      button(`↓ ${label}`, () => download(name, text), { ariaLabel: `Download ${label}` }),
    ),
  );
  // The command moves below the verdict.
  while (verdict.previousElementSibling) verdict.previousElementSibling.remove();
  header.prepend(element('div', { className: 'row' }, verdict, buttons));
  const said = warnings
    .slice(0, MOST_WARNINGS)
    .map((text) => element('p', {}, element('b', {}, 'Warning: '), text));
  if (warnings.length > said.length)
    said.push(element('p', {}, `There are ${warnings.length - said.length} more warnings.`));
  find('.facts', header).before(...said);
  header.append(commandBox(commandLine));
  if (job === 'debug') addFixButtons(report, answer, actions);
  if (walk) {
    for (const still of report.querySelectorAll('section:has(.revdd-circuit)')) still.remove();
    report.append(stepper(walk, actions));
  }
  return report;
}

export function failureView({ message, line }: Remark, goToLine?: () => void): HTMLElement {
  const title = element(
    'div',
    { className: 'row' },
    element('h1', {}, 'No answer'),
    goToLine && button(`Go to line ${line}`, goToLine),
  );
  return element('div', {}, element('header', { className: 'warn' }, title, element('pre', {}, message)));
}
