import { OPTION_GROUPS, OPTIONS, optionWords, shellText, type OptionRow } from '../options.js';
import type { OptionValues } from '../workspace.js';
import { element, find } from './dom.js';

interface Control {
  readonly node: HTMLElement;
  get(): string;
  set(text: string): void;
}

function severalOf(choices: readonly string[], fallback = ''): Control {
  const boxes = choices.map((value) => element('input', { type: 'checkbox', value }));
  const set = (text: string): void => {
    for (const box of boxes) box.checked = (text || fallback).split(',').includes(box.value);
  };
  const chosen = (): string => boxes.flatMap(({ checked, value }) => (checked ? value : [])).join();
  // With none chosen the fallback counts, so it must show.
  const node = element('span', { className: 'choices', oninput: () => set(chosen()) });
  node.append(...boxes.map((box) => element('label', {}, box, box.value)));
  return { node, set, get: () => (chosen() === fallback ? '' : chosen()) };
}

function controlOf(row: OptionRow): Control {
  if (row.kind === 'several') return severalOf(row.choices, row.fallback);
  if (row.kind === 'switch') {
    const node = element('input', { type: 'checkbox', name: row.flag });
    return { node, get: () => (node.checked ? 'on' : ''), set: (text) => (node.checked = text !== '') };
  }
  const node =
    'choices' in row
      ? element(
          'select',
          { name: row.flag },
          new Option('default', ''),
          ...row.choices.map((name) => new Option(name)),
        )
      : element('input', {
          type: 'text',
          name: row.flag,
          placeholder: row.example,
          spellcheck: false,
          autocapitalize: 'off',
        });
  return { node, get: () => node.value.trim(), set: (text) => (node.value = text) };
}

/** Each control bears the name of its option, since the hints of an answer name options. */
export class OptionsForm {
  private readonly controls = new Map(OPTIONS.map((row) => [row, controlOf(row)]));

  constructor(onChange: () => void) {
    const [form, toggle] = [find('#options'), find('#toggle-options')];
    for (const title of Object.keys(OPTION_GROUPS)) {
      const rows = [...this.controls]
        .filter(([{ group }]) => group === title)
        .map(([{ flag, help, kind }, { node }]) => {
          const words = element(
            'span',
            {},
            element('code', {}, `--${flag}`),
            element('span', { className: 'aside' }, help),
          );
          return kind === 'several'
            ? element('div', { className: 'option', role: 'group', ariaLabel: `--${flag}` }, words, node)
            : element('label', { className: 'option' }, words, node);
        });
      form.append(element('fieldset', {}, element('legend', {}, title), ...rows));
    }
    form.oninput = () => {
      this.summarise();
      onChange();
    };
    toggle.onclick = () => {
      form.hidden = !form.hidden;
      toggle.ariaExpanded = String(!form.hidden);
      if (!form.hidden) form.scrollIntoView({ block: 'nearest' });
    };
  }

  get values(): OptionValues {
    const entries = [...this.controls].map(([{ flag }, control]) => [flag, control.get()] as const);
    return Object.fromEntries(entries.filter(([, text]) => text));
  }

  set values(values: OptionValues) {
    for (const [{ flag }, control] of this.controls) control.set(values[flag] ?? '');
    this.summarise();
  }

  /** An option changes the question, so it stays in sight while the form is closed. */
  private summarise(): void {
    const { values } = this;
    const words = OPTIONS.filter(({ flag }) => values[flag]).flatMap((row) =>
      optionWords(row, values[row.flag]),
    );
    const summary = find('#set-options');
    summary.textContent = summary.title = shellText(words);
  }
}
