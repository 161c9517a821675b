import { InputError } from '../../base/input-error.js';
import { BLANK, SLOTS, type Slot, type TextFile, type Workspace } from '../workspace.js';
import { coalesced, find } from './dom.js';
import { OptionsForm } from './options-form.js';
import { Sheet } from './sheet.js';
import { remarkOn, WorkerClient } from './worker-client.js';

/** A pause in typing, after which the text is read. */
const PAUSE_MILLISECONDS = 120;
/** A larger file takes more memory in an editor than a tab can count on. */
const LARGEST_FILE = 64 * 2 ** 20;

export interface DeskEvents {
  /** `isByHand` is false for a call of `load`. */
  readonly onChange: (isByHand: boolean) => void;
  readonly onFiles: (slot: Slot, files: readonly File[]) => void;
  readonly onClear: (slot: Slot) => void;
}

/** The editors and the options: the workspace as the user sees it. */
export class Desk {
  readonly sheets: Readonly<Record<Slot, Sheet>>;
  private readonly form: OptionsForm;
  private against = BLANK.against;
  /** Its own worker, so that typing is answered while a job runs. */
  private readonly reader = new WorkerClient();
  private readonly unread = new Set<Slot>();
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor({ onChange, onFiles, onClear }: DeskEvents) {
    const sheetOf = (slot: Slot, pane: string): Sheet =>
      new Sheet(find(pane), slot, {
        onChange: (isTyped) => {
          this.reread(slot, 'formula');
          onChange(isTyped);
        },
        onMove: () => slot !== 'formula' && this.reread(slot),
        onFiles: (files) => onFiles(slot, files),
        onClear: () => onClear(slot),
      });
    this.sheets = {
      circuit: sheetOf('circuit', '#first'),
      golden: sheetOf('golden', '#second'),
      formula: sheetOf('formula', '#second'),
    };
    this.form = new OptionsForm(() => {
      this.reread('formula');
      onChange(true);
    });
    find('[role=radiogroup]').onchange = ({ target }) => {
      this.compareWith((target as HTMLInputElement).value as Workspace['against']);
      onChange(true);
    };
    this.acceptDrops(onFiles);
  }

  get workspace(): Workspace {
    const [circuit, golden, formula] = SLOTS.map((slot) => this.sheets[slot].editor.file);
    return { circuit, golden, formula, against: this.against, options: this.form.values };
  }

  /** @param isVersion Whether the circuit is another version of the one that is there. */
  load(workspace: Workspace, isVersion = false): void {
    this.compareWith(workspace.against);
    this.form.values = workspace.options;
    for (const slot of SLOTS) this.sheets[slot].editor.load(workspace[slot], isVersion && slot === 'circuit');
  }

  async open(file: File): Promise<TextFile> {
    if (file.size > LARGEST_FILE)
      throw new InputError(
        `the playground opens files of up to ${LARGEST_FILE / 2 ** 20} MiB; the command takes larger ones`,
        { file: file.name },
      );
    return this.reader.call('open', [file.name, new Uint8Array(await file.arrayBuffer())]);
  }

  private compareWith(against: Workspace['against']): void {
    this.against = against;
    (find(`[name=against][value=${against}]`) as HTMLInputElement).checked = true;
    for (const slot of ['golden', 'formula'] as const) this.sheets[slot].hidden = slot !== against;
    this.reread(against);
  }

  private reread(...slots: Slot[]): void {
    for (const slot of slots) this.unread.add(slot);
    clearTimeout(this.pause);
    this.pause = setTimeout(this.readAll, PAUSE_MILLISECONDS);
  }

  private readonly readAll = coalesced(async () => {
    for (const slot of SLOTS) {
      if (!this.unread.delete(slot) || (slot !== 'circuit' && slot !== this.against)) continue;
      const sheet = this.sheets[slot];
      const { version, cursorLine } = sheet.editor;
      const reading = await this.reader
        .call('read', [this.workspace, slot, cursorLine])
        .catch((error: unknown) => ({ remarks: [remarkOn(error)] }));
      if (sheet.editor.version === version) sheet.show(reading);
    }
  });

  /** A file that misses the panes must not make the browser leave the page for it. */
  private acceptDrops(onFiles: DeskEvents['onFiles']): void {
    const panes = [find('#first'), find('#second')];
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      const side = Number(panes[1].contains(event.target as Node));
      panes.forEach((pane, k) => pane.classList.toggle('dropping', event.type === 'dragover' && k === side));
      if (event.type === 'drop')
        onFiles(side === 0 ? 'circuit' : this.against, [...event.dataTransfer.files]);
    };
    // In the capturing phase, since CodeMirror would insert the file at the cursor.
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, listener, true);
  }
}
