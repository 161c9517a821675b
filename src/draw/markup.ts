import { visible } from './labels.js';

/** SVG or HTML that is ready to be written. Any other value in a {@link markup} template is text. */
export class Markup {
  constructor(readonly source: string) {}
}

/** What a template takes. `false` and `undefined` leave nothing. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'number') return String(Math.round(100 * content) / 100);
  if (typeof content === 'string') return visible(content).replace(/[&<>"']/g, (char) => ENTITIES[char]);
  return content ? content.map(sourceOf).join('') : '';
}

/** A template tag that escapes every string, so that no label or file name can become markup. */
export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(contents.reduce<string>((all, next, i) => all + sourceOf(next) + parts[i + 1], parts[0]));
}
