import { encodeText } from '../../formats/encoding.js';
import type { Reading, Remark } from '../messages.js';
import { BLANK, type Slot, type TextFile } from '../workspace.js';
import { button, download, element, find, revealCurrentGate } from './dom.js';
import { Editor } from './editor.js';

const WORDS: Readonly<Record<Slot, { readonly label: string; readonly hint: string }>> = {
  circuit: { label: 'circuit', hint: 'Paste a circuit, or drop one or two files here.' },
  golden: { label: 'golden file', hint: 'Paste or drop a right circuit, a PLA or a netlist.' },
  formula: { label: 'expectation', hint: 'b = a + b' },
};

export interface SheetEvents {
  readonly onChange: (isTyped: boolean) => void;
  readonly onMove: () => void;
  readonly onFiles: (files: readonly File[]) => void;
  readonly onClear: () => void;
}

/** An editor with its buttons above it, and what its text reads as below. */
export class Sheet {
  readonly editor: Editor;
  private readonly name: HTMLInputElement;
  private readonly tools: HTMLElement;
  private readonly body: HTMLElement;
  private readonly status = element('p', { className: 'status' }, 'Empty');
  private readonly picture: HTMLElement;
  /** The name with the extension of its format, and the name that this was found for. */
  private completed?: readonly [full: string, given: string];

  constructor(pane: HTMLElement, slot: Slot, { onChange, onMove, onFiles, onClear }: SheetEvents) {
    const { label, hint } = WORDS[slot];
    const blankName = BLANK[slot].name;
    const chooser = element('input', { type: 'file', multiple: true, hidden: true });
    chooser.onchange = () => {
      onFiles([...(chooser.files ?? [])]);
      chooser.value = '';
    };
    this.name = element('input', {
      type: 'text',
      value: blankName,
      spellcheck: false,
      ariaLabel: `Name of the ${label}`,
    });
    this.name.onchange = () => this.editor.rename(this.name.value.trim() || blankName);
    const tool = (text: string, action: () => void): HTMLElement =>
      button(text, action, { className: 'quiet', ariaLabel: `${text} the ${label}` });
    this.tools = element(
      'span',
      { className: 'tools' },
      this.name,
      chooser,
      tool('Open', () => chooser.click()),
      tool('Download', () => this.download()),
      tool('Clear', onClear),
    );
    const frame = element('div', { className: 'editor' });
    this.picture = element('div', {
      className: 'picture',
      tabIndex: 0,
      role: 'group',
      ariaLabel: `Picture of the ${label}`,
    });
    this.body = element('div', { className: 'sheet', id: slot }, frame, this.status, this.picture);
    find('.pane-head', pane).append(this.tools);
    pane.append(this.body);
    this.editor = new Editor(frame, {
      label: `Text of the ${label}`,
      hint,
      blankName,
      onMove,
      onChange: (isTyped) => {
        this.name.value = this.editor.name;
        onChange(isTyped);
      },
    });
  }

  set hidden(isHidden: boolean) {
    this.body.hidden = this.tools.hidden = isHidden;
  }

  /** Saves the text in the encoding and with the line ends that it came with. */
  download(): void {
    const { name, text, style }: TextFile = this.editor.file;
    download(this.completed?.[1] === name ? this.completed[0] : name, style ? encodeText(text, style) : text);
  }

  show({ summary, picture, name, remarks }: Reading): void {
    this.completed = name === undefined ? undefined : [name, this.editor.name];
    this.remark(remarks, summary);
    // While the text is broken, the last picture fades and stays, so that the page does not jump.
    const isBroken = picture === undefined && remarks.length > 0;
    this.picture.classList.toggle('outdated', isBroken);
    if (isBroken) return;
    this.picture.innerHTML = picture ?? '';
    revealCurrentGate(this.picture);
  }

  /** Marks remarks at their lines, and spells out the first. */
  remark(remarks: readonly Remark[], summary = 'Empty'): void {
    this.editor.mark(remarks.filter(({ slot }) => slot));
    const first = remarks.at(0);
    this.status.className = `status ${first?.severity ?? ''}`;
    if (!first) return this.status.replaceChildren(summary);
    const line = first.slot && first.line;
    this.status.replaceChildren(
      line ? button(`Line ${line}`, () => this.editor.goTo(line), { className: 'quiet' }) : '',
      first.reason,
      remarks.length > 1 ? ` (and ${remarks.length - 1} more)` : '',
    );
  }
}
