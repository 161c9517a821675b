/** The colours of a picture. They are CSS values, so a page can give its own variables. */
export interface Palette {
  readonly paper: string;
  readonly ink: string;
  readonly muted: string;
}

export const FONT = 'Helvetica, Arial, sans-serif';

/** Rules for the classes that svg.ts writes. Gates draw in `color`, so that one rule can mark a gate. */
export function circuitStyle({ paper, ink, muted }: Palette): string {
  return [
    `{ color: ${ink}; font-family: ${FONT}; font-size: 14px }`,
    `text { fill: currentColor; white-space: pre }`,
    `.wire { fill: none; stroke: currentColor; stroke-width: 1 }`,
    `.skipped { stroke-dasharray: 1 4 }`,
    `.pen { fill: none; stroke: currentColor; stroke-width: 1.5 }`,
    `.dot { fill: currentColor }`,
    `.open { fill: ${paper}; stroke: currentColor; stroke-width: 1.5 }`,
    `.group { fill: none; stroke: ${muted}; stroke-dasharray: 3 3 }`,
    `.muted { fill: ${muted} }`,
    `.small { font-size: 11px }`,
    `.garbage { fill: ${muted}; font-style: italic }`,
  ]
    .map((rule) => `.revdd-circuit ${rule}\n`)
    .join('');
}
