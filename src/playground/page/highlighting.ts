// One rough colouring for every format. It reads only the lines in view, so a file's size does not matter.
import {
  Decoration,
  MatchDecorator,
  ViewPlugin,
  type DecorationSet,
  type ViewUpdate,
} from '@codemirror/view';

const KEYWORDS =
  'OPENQASM|include|[qc]reg|qubit|bit|input|gate|def|measure|reset|barrier|if|else|for|module|call|uncall|BEGIN|END';
const TOKENS = new RegExp(
  `(?<comment>(?:#|//).*)|(?<keyword>^\\s*\\.\\w+|\\b(?:${KEYWORDS})\\b)|(?<=(?:^|[;{@])\\s{0,16})(?<gate>[A-Za-z][\\w+*]*)(?=[ (](?![=^+-]=|=))`,
  'g',
);
const MARKS = ['comment', 'keyword', 'gate'].map((kind) => ({
  kind,
  mark: Decoration.mark({ class: `token-${kind}` }),
}));

const decorator = new MatchDecorator({
  regexp: TOKENS,
  decoration: ({ groups }) => MARKS.find(({ kind }) => groups?.[kind])?.mark ?? null,
});

export const highlighting = ViewPlugin.define(
  (view) => ({
    marks: decorator.createDeco(view) as DecorationSet,
    update(update: ViewUpdate): void {
      this.marks = decorator.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);
