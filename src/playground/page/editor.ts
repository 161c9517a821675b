import { defaultKeymap, history, historyKeymap, invertedEffects, isolateHistory } from '@codemirror/commands';
import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { EditorState, StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  type DecorationSet,
} from '@codemirror/view';
import { commonPrefix, commonSuffix } from '../../circuit/common-ends.js';
import { normalizeText } from '../../formats/encoding.js';
import type { Remark } from '../messages.js';
import type { TextFile } from '../workspace.js';
import { highlighting } from './highlighting.js';

type Identity = Omit<TextFile, 'text'>;

/** The file's name and encoding are part of the editor's state, so that undoing an opening brings them back too. */
const setIdentity = StateEffect.define<Identity>();
const identity = StateField.define<Identity>({
  create: () => ({ name: '' }),
  update: (value, { effects }) => effects.findLast((effect) => effect.is(setIdentity))?.value ?? value,
});
const undoableIdentity = invertedEffects.of(({ effects, startState }) =>
  effects.some((effect) => effect.is(setIdentity)) ? [setIdentity.of(startState.field(identity))] : [],
);

/** Text that is pasted or typed over all of a file is another file, perhaps in another format. */
function renamingTo(name: string): Extension {
  return EditorState.transactionExtender.of((change) => {
    const { from, to } = change.startState.selection.main;
    const isOverAll = to > from && to - from === change.startState.doc.length;
    const isEdit = change.docChanged && (change.isUserEvent('input') || change.isUserEvent('delete'));
    return isOverAll && isEdit ? { effects: setIdentity.of({ name }) } : null;
  });
}

const point = StateEffect.define<number | undefined>();
const POINTED = Decoration.line({ class: 'pointed' });
const pointedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const effect = effects.findLast((each) => each.is(point));
    if (!effect) return docChanged ? Decoration.none : marks;
    return effect.value === undefined
      ? Decoration.none
      : Decoration.set(POINTED.range(effect.value as number));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export interface EditorSetting {
  /** For screen readers. */
  readonly label: string;
  readonly hint: string;
  /** The name of text that comes from no file. */
  readonly blankName: string;
  /** `isTyped` is false for a call of `load`. */
  readonly onChange: (isTyped: boolean) => void;
  readonly onMove: () => void;
}

export class Editor {
  private readonly view: EditorView;
  private readonly texts = new WeakMap<Text, string>();
  private readonly onChange: EditorSetting['onChange'];

  constructor(parent: HTMLElement, { label, hint, blankName, onChange, onMove }: EditorSetting) {
    this.onChange = onChange;
    const extensions = [
      identity.init(() => ({ name: blankName })),
      undoableIdentity,
      renamingTo(blankName),
      pointedLine,
      history(),
      lineNumbers(),
      lintGutter(),
      highlighting,
      placeholder(hint),
      // Ctrl+Enter is the page's. Tab is left alone, so that it moves on.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state, startState }) => {
        if (docChanged || state.field(identity) !== startState.field(identity)) onChange(true);
        else if (selectionSet) onMove();
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get file(): TextFile {
    const { state } = this.view;
    const text = this.texts.get(state.doc) ?? state.doc.toString();
    this.texts.set(state.doc, text);
    return { ...state.field(identity), text };
  }

  get name(): string {
    return this.view.state.field(identity).name;
  }

  get length(): number {
    return this.view.state.doc.length;
  }

  /** Changes with every edit. */
  get version(): object {
    return this.view.state.doc;
  }

  get cursorLine(): number {
    const { doc, selection } = this.view.state;
    return doc.lineAt(selection.main.head).number;
  }

  rename(name: string): void {
    this.view.dispatch({ effects: setIdentity.of({ ...this.view.state.field(identity), name }) });
  }

  /** Takes another file as one step that can be undone. Another version of the same file shows its first change. */
  load({ text: given, ...rest }: TextFile, isVersion = false): void {
    const [old, text] = [this.file.text, normalizeText(given)];
    if (old === text && rest.name === this.name) return;
    const same = (i: number, j: number): boolean => old[i] === text[j];
    const from = commonPrefix(old.length, text.length, same);
    const tail = commonSuffix(old.length, text.length, same, from);
    const { state } = this.view.state.update({
      changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
      selection: { anchor: isVersion ? from : 0 },
      effects: setIdentity.of(rest),
      annotations: isolateHistory.of('full'),
    });
    // Not by `dispatch`: an editor that is out of sight would lay out every line that it inserts.
    this.view.setState(state);
    this.onChange(false);
    if (isVersion) this.pointAt(this.cursorLine);
    else this.view.scrollDOM.scrollTop = 0;
  }

  /** Shades a line and scrolls to it, while the page stays where it is. */
  pointAt(line: number | undefined): void {
    const { view } = this;
    const at = line === undefined ? undefined : this.lineAt(line).from;
    view.dispatch({ effects: point.of(at) });
    if (at === undefined) return;
    const { top, bottom } = view.lineBlockAt(at);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight)
      view.scrollDOM.scrollTop = top - clientHeight / 2;
  }

  goTo(line: number): void {
    this.view.dispatch({ selection: { anchor: this.lineAt(line).from }, scrollIntoView: true });
    this.view.focus();
  }

  /** Underlines the remarks that have a line. */
  mark(remarks: readonly Remark[]): void {
    const diagnostics = remarks.flatMap(({ severity, reason, line, column = 1 }): Diagnostic[] => {
      if (line === undefined) return [];
      const { from, to } = this.lineAt(line);
      return [{ from: from + column - 1 < to ? from + column - 1 : from, to, severity, message: reason }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private lineAt(line: number): { readonly from: number; readonly to: number } {
    const { doc } = this.view.state;
    return doc.line(Math.max(1, Math.min(line, doc.lines)));
  }
}
