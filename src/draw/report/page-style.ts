import { circuitStyle } from '../circuit/svg-style.js';

/** Below this width, a page shows the narrow wrapping of each circuit. */
const NARROW_SCREEN = 700;

export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --page: #f4f6f9; --paper: #ffffff; --ink: #1b2129; --muted: #5b6675; --rule: #dce1e8; --faint: #9aa4b2;
  --accent: #1a5fd0; --between: #8a3fd1; --good: #17753a; --bad: #c4262e; --warn: #8f5b00;
  --good-wash: #e1f5e7; --bad-wash: #fde8e8; --warn-wash: #fdf1d3; --empty: #eef1f5;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0e1218; --paper: #171d26; --ink: #e4e9f0; --muted: #9aa6b6; --rule: #2c3542; --faint: #6b778a;
    --accent: #6cacff; --between: #c99bff; --good: #5fd486; --bad: #ff8a8a; --warn: #f0c05a;
    --good-wash: #16321f; --bad-wash: #3d1e22; --warn-wash: #382e14; --empty: #222a36;
  }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
main { max-width: 1080px; margin: 0 auto; padding: 28px 20px 48px }
h1 { margin: 2px 0 4px; font-size: 28px; line-height: 1.2 }
h2 { margin: 0 0 10px; font-size: 18px }
h3 { margin: 18px 0 6px; font-size: 15px }
p { margin: 8px 0 }
code { font: 13px/1.5 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; unicode-bidi: isolate }
header, section { margin-bottom: 16px; padding: 18px 22px; background: var(--paper); border: 1px solid var(--rule); border-radius: 10px }
header { border-left: 6px solid var(--tone) }
h1 { color: var(--tone) }
.good { --tone: var(--good) } .bad { --tone: var(--bad) } .warn { --tone: var(--warn) }
.unbroken { white-space: nowrap }
h2 code { font-size: inherit }
.abreast { display: flex; flex-wrap: wrap; column-gap: 16px }
.abreast > * { flex: 1 1 auto; min-width: min(100%, 320px); max-width: 100% }
.abreast > div { flex-grow: 0; min-width: 140px; padding-right: 16px }
.abreast p { contain: inline-size }
.aside { color: var(--muted); font-size: 13px; font-weight: normal }
.command { white-space: pre-wrap; max-height: 12em; overflow-y: auto; user-select: all }
.facts { display: flex; flex-wrap: wrap; gap: 10px 32px; margin: 14px 0 0; padding-top: 12px; border-top: 1px solid var(--rule) }
.facts dt { color: var(--muted); font-size: 12px }
.facts dd { margin: 0; font-weight: 600 }
.chip { display: inline-block; margin: 2px 0; padding: 0 7px; border: 1px solid var(--rule); border-radius: 5px; color: var(--muted) }
.chip.set { border-color: var(--accent); color: var(--accent) }
.scroll { overflow-x: auto; margin: 10px 0 }
.scroll > svg { display: block }
table { border-collapse: collapse; overflow-wrap: break-word }
.list th, .list td { padding: 5px 12px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline }
.list td { font-size: 14px }
.list th { color: var(--muted); font-size: 12px; font-weight: 600 }
.list tr.wrong { background: var(--bad-wash); color: var(--bad) }
del, ins { padding: 1px 6px; border-radius: 4px; text-decoration: none }
del { background: var(--bad-wash); color: var(--bad) }
del + ins { margin-left: 6px }
ins { background: var(--good-wash); color: var(--good) }
.legend { display: flex; flex-wrap: wrap; gap: 4px 20px; color: var(--muted); font-size: 13px }
.key { display: inline-block; width: 12px; height: 12px; margin-right: 6px; border-radius: 3px; vertical-align: -1px }
.key.added { background: var(--good) } .key.removed, .key.missed { background: var(--bad) }
.key.suspect { background: var(--warn) } .key.idle { background: var(--faint) } .key.hit { background: var(--accent) }
.key.zero, .key.one, .key.between { width: 18px; height: 3px; vertical-align: 3px }
.key.zero { height: 1px; background: var(--muted) } .key.one { background: var(--accent) } .key.between { background: var(--between) }
.heat { border-collapse: separate; border-spacing: 2px; white-space: nowrap }
.heat th { color: var(--muted); background: var(--paper); font: 11px/1 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; padding: 0 }
.heat thead th { vertical-align: bottom }
.heat thead span { display: inline-block; writing-mode: vertical-rl; rotate: 180deg; padding-top: 4px }
.heat tbody th { position: sticky; left: 0; padding-right: 8px; text-align: right }
.heat td { min-width: 16px; height: 16px; padding: 0; border-radius: 3px; background: color-mix(in srgb, var(--accent) var(--share, 0%), var(--empty)) }
.heat td.missed { background: color-mix(in srgb, var(--bad) var(--share), var(--empty)) }
.chart { font: 11px system-ui, sans-serif }
.chart text { fill: var(--muted) }
.chart .grid { stroke: var(--rule) }
.chart .ceiling { stroke: var(--muted); stroke-dasharray: 4 4 }
.chart .curve { fill: none; stroke: var(--accent); stroke-width: 2; stroke-linejoin: round }
.chart .area { fill: var(--accent); opacity: 0.12 }
.chart .point { fill: var(--accent) }
.overview { display: block; width: 100%; height: 36px; background: var(--empty); fill: var(--bad) }
${circuitStyle({ paper: 'var(--paper)', ink: 'var(--ink)', muted: 'var(--muted)' })}
.revdd-circuit .wire { stroke: var(--muted) }
.revdd-circuit .wire.one { stroke: var(--accent); stroke-width: 3 }
.revdd-circuit .wire.between { stroke: var(--between); stroke-width: 3 }
.revdd-circuit .wrong { fill: var(--bad); font-weight: bold }
.revdd-circuit .idle { color: var(--faint) }
.revdd-circuit .added { color: var(--good) } .revdd-circuit .highlight.added { fill: var(--good-wash) }
.revdd-circuit .removed { color: var(--bad) } .revdd-circuit .highlight.removed { fill: var(--bad-wash) }
.revdd-circuit .suspect { color: var(--warn) } .revdd-circuit .highlight.suspect { fill: var(--warn-wash) }
.revdd-circuit .removed .muted { text-decoration: line-through }
.narrow { display: none }
@media (max-width: ${NARROW_SCREEN}px) {
  main { padding: 10px 8px 24px }
  header, section { padding: 14px 12px }
  h1 { font-size: 23px }
  .list th, .list td { padding: 5px 6px }
  .narrow { display: block }
  .wide { display: none }
}
`;
