import { PAGE_STYLE } from '../../draw/report/page-style.js';
import { EXAMPLES, workspaceOf } from '../examples.js';
import { asksTheSame, BLANK, JOBS, stemOf, type Slot, type Workspace } from '../workspace.js';
import { Desk } from './desk.js';
import { button, coalesced, copy, element, find } from './dom.js';
import { isLink, linkTo, workspaceIn } from './link.js';
import { Runner } from './runner.js';
import { keep, restore } from './storage.js';
import { remarkOn } from './worker-client.js';

/** Large files are saved after a pause in typing; small ones at once. */
const LARGE_TEXT = 100_000;
const SAVE_PAUSE_MILLISECONDS = 400;
const MOST_UNDONE = 20;

find('link[rel=stylesheet]').before(element('style', {}, PAGE_STYLE));

const examples = find('#examples') as HTMLSelectElement;
/** What was there before each replacement since the last edit by hand, which an Undo would lose. */
const replaced: { readonly workspace: Workspace; readonly isVersion: boolean }[] = [];
/** Whether the options are still those that came with an example. */
let areOptionsOfExample = false;
let savePause: ReturnType<typeof setTimeout> | undefined;

const desk = new Desk({
  onChange(isByHand) {
    if (isByHand && replaced.splice(0).length > 0) document.querySelector('#undo')?.remove();
    // The same example can then be chosen again.
    if (isByHand) examples.value = '';
    runner.refresh();
    save();
  },
  onFiles: (slot, files) => void open(slot, files),
  onClear: (slot) => replace({ ...desk.workspace, [slot]: BLANK[slot] }, 'The editor is cleared.'),
});

const runner = new Runner(desk, {
  onAnswer: save,
  onApplied({ file, warnings }, what, job) {
    const said = [`${what} is applied.`, ...warnings.map((warning) => `Note: ${warning}.`)].join(' ');
    // The check reads the new text afresh. A pruning has no second side to be checked against.
    replace({ ...desk.workspace, circuit: file, job: job === 'debug' ? 'check' : undefined }, said, true);
    const saver = button(`Download ${file.name}`, () => desk.sheets.circuit.download(), {
      className: 'primary',
    });
    find('#notice').append(saver);
    saver.focus();
  },
});

const current = (): Workspace => ({ ...desk.workspace, job: runner.quickJob });

function notify(message: string, ...more: HTMLElement[]): void {
  const undoer = replaced.length > 0 ? [button('Undo', undo, { id: 'undo' })] : [];
  find('#notice').replaceChildren(element('span', {}, message), ...more, ...undoer);
}

/** For what did not work, which must not go unseen. */
function alertTo(message: string): void {
  notify(message);
  find('#notice > span').className = 'refusal';
  find('#notice').scrollIntoView({ block: 'nearest' });
}

let hasWarnedOfStorage = false;
const store = coalesced(async () => {
  const isKept = await keep(current());
  if (isKept || hasWarnedOfStorage) return;
  hasWarnedOfStorage = true;
  alertTo('This browser does not keep your work, so download it before you leave.');
});

function save(): void {
  const { circuit, golden } = desk.sheets;
  clearTimeout(savePause);
  savePause = setTimeout(
    store,
    circuit.editor.length + golden.editor.length > LARGE_TEXT ? SAVE_PAUSE_MILLISECONDS : 0,
  );
}

function show(workspace: Workspace, isVersion = false): void {
  runner.clear();
  if (!isVersion) {
    areOptionsOfExample = false;
    find('#story').hidden = true;
    examples.value = '';
  }
  desk.load(workspace, isVersion);
  save();
  if (workspace.job) void runner.run(workspace.job, isVersion);
}

/** Shows another workspace, with a way back. */
function replace(workspace: Workspace, message: string, isVersion = false): void {
  replaced.push({ workspace: current(), isVersion });
  replaced.splice(0, replaced.length - MOST_UNDONE);
  show(workspace, isVersion);
  notify(message);
}

function undo(): void {
  const last = replaced.pop();
  if (last) show(last.workspace, last.isVersion);
  notify('Undone.');
  find(replaced.length > 0 ? '#undo' : '#check').focus({ preventScroll: true });
}

/** Two files fill both editors. */
async function open(slot: Slot, files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  if (files.length > 2) return alertTo(`That is ${files.length} files. Open one, or two to compare.`);
  try {
    const opened = await Promise.all(files.map((file) => desk.open(file)));
    const slots: readonly Slot[] = opened.length === 2 ? ['circuit', 'golden'] : [slot];
    let workspace = desk.workspace;
    // An example's options were not chosen for these files.
    if (areOptionsOfExample) workspace = { ...workspace, options: {} };
    slots.forEach((each, k) => {
      workspace = { ...workspace, [each]: opened[k], ...(each !== 'circuit' && { against: each }) };
    });
    // An answer must tell the two sides apart.
    const { circuit, golden } = workspace;
    if (circuit.name === golden.name) {
      const stem = stemOf(golden.name);
      workspace = {
        ...workspace,
        golden: { ...golden, name: `${stem}-golden${golden.name.slice(stem.length)}` },
      };
    }
    replace(workspace, `Opened ${files.map(({ name }) => name).join(' and ')}.`);
  } catch (error) {
    alertTo(remarkOn(error).message);
  }
}

function tell(index: number): void {
  const { title, story } = EXAMPLES[index];
  areOptionsOfExample = true;
  examples.value = String(index);
  find('#story').replaceChildren(element('b', {}, `${title}. `), story);
  find('#story').hidden = false;
}

async function share(): Promise<void> {
  const link = await linkTo(current());
  if (!link) return alertTo('These files are too large for a link. Download them instead.');
  const field = element('input', { type: 'text', readOnly: true, value: link, ariaLabel: 'Link' });
  notify(`${(await copy(link)) ? 'Copied. ' : ''}This link holds the files and options.`, field);
  field.focus();
  field.select();
}

/** The fragment is then dropped, so that a reload keeps later edits. */
async function followLink(hasWork: boolean): Promise<void> {
  const { hash, pathname, search } = location;
  if (!isLink(hash)) return;
  const workspace = await workspaceIn(hash);
  history.replaceState(null, '', pathname + search);
  if (!workspace) alertTo('This link is damaged or cut short, so it is not opened.');
  else if (hasWork) replace(workspace, 'The link is opened in place of your earlier work.');
  else show(workspace);
}

function listen(): void {
  for (const job of JOBS) find(`#${job}`).onclick = () => runner.run(job);
  find('#share').onclick = share;
  find('#options').addEventListener('input', () => (areOptionsOfExample = false));
  examples.append(...EXAMPLES.map(({ title }, k) => new Option(title, String(k))));
  examples.onchange = () => {
    if (examples.value === '') return;
    const index = Number(examples.value);
    replace(workspaceOf(EXAMPLES[index]), 'The example is opened.');
    tell(index);
  };
  addEventListener('keydown', (event) => {
    if (event.key === 'Escape') runner.cancel();
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void runner.run('check');
  });
  addEventListener('hashchange', () => void followLink(true));
  addEventListener('beforeunload', () => void keep(current()));
  document.addEventListener('visibilitychange', () => void keep(current()));
}

async function start(): Promise<void> {
  const kept = await restore();
  find('main').hidden = false;
  listen();
  show(kept ?? workspaceOf(EXAMPLES[0]));
  const example = EXAMPLES.findIndex((each) => asksTheSame(workspaceOf(each), desk.workspace));
  if (example >= 0) tell(example);
  await followLink(example < 0);
}

void start();
