import { oneLine } from '@yakan/system/text/one-line.ts';

/** HTML that is safe as it stands. Only `markup` makes it, so whatever else goes into a page is escaped. */
export interface Markup {
  readonly html: string;
}

export type Content = Markup | string | number | undefined | readonly Content[];

export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return { html: parts.map((part, index) => part + htmlOf(contents[index])).join('') };
}

function htmlOf(content: Content): string {
  if (content === undefined) return '';
  if (typeof content !== 'object')
    return oneLine(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return 'html' in content ? content.html : content.map(htmlOf).join('');
}

/** A browser lays out no more of a long list than the reader opens. */
const ROWS_A_PART = 500;
const ROWS_OPEN = 50;

export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  const cell = (content: Content): Markup =>
    typeof content === 'number'
      ? markup`<td class="number">${content.toLocaleString('en-US')}`
      : markup`<td>${content}`;
  return inParts(
    rows,
    (some) =>
      markup`<table><thead><tr>${headings.map((heading) => markup`<th>${heading}`)}<tbody>${some.map((row) => markup`<tr>${row.map(cell)}\n`)}</table>`,
  );
}

/** The first items, and the rest in folds. The browser's search looks inside those. */
export function inParts<T>(items: readonly T[], render: (some: readonly T[]) => Content): Markup {
  const parts: Content[] = [render(items.slice(0, ROWS_OPEN))];
  for (let start = ROWS_OPEN; start < items.length; start += ROWS_A_PART) {
    const some = items.slice(start, start + ROWS_A_PART);
    parts.push(
      markup`<details><summary>${start + 1}–${start + some.length} / ${items.length}</summary>${render(some)}</details>`,
    );
  }
  return markup`${parts}`;
}

export const STYLE = markup`
body { font: 14px/1.5 system-ui, "Hiragino Sans", "Yu Gothic UI", "Noto Sans CJK JP", sans-serif; color: #1c2230; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.6rem; margin: 0 }
h2 { font-size: 1.25rem; margin: 2.2rem 0 .6rem; border-bottom: 2px solid #1c2230 }
h3 { font-size: 1rem; margin: 1.4rem 0 .2rem }
h2, h3 { break-after: avoid }
p { margin: .3rem 0 }
nav { display: flex; flex-wrap: wrap; gap: .3rem 1.2rem; margin: .8rem 0 }
a { color: #1a56a8 }
small, .quiet { color: #566074; font-weight: normal }
table { border-collapse: collapse; width: 100%; margin: .4rem 0 }
th, td { text-align: left; vertical-align: top; padding: .2rem .6rem .2rem 0; border-bottom: 1px solid #dde1e8; overflow-wrap: anywhere }
td { min-width: 5em }
th { font-size: .8rem; color: #566074; white-space: nowrap }
tr, .year { break-inside: avoid }
.number { font-variant-numeric: tabular-nums; white-space: nowrap }
summary { cursor: pointer; color: #1a56a8 }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(8rem, 1fr)); gap: .6rem; margin: 1rem 0 }
.tiles div { border: 1px solid #dde1e8; border-top: 4px solid var(--tone); padding: .5rem .7rem }
.tiles b { display: block; font-size: 1.8rem; line-height: 1.2 }
.verdict { color: var(--tone); font-weight: 600; white-space: nowrap }
.refused, .fails { --tone: #b3261e }
.held-up, .review { --tone: #8a5a00 }
.unchanged { --tone: #1b6e3c }
.note { --tone: #566074 }
.caveat { border-left: 3px solid #8a5a00; padding-left: .6rem }
.year { display: grid; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)); gap: 0 1.2rem; margin: .4rem 0; font-variant-numeric: tabular-nums }
.year div { padding-left: 5em; text-indent: -5em }
.year b { display: inline-block; width: 5em; text-indent: 0; font-weight: 600 }
@media print {
  body { font-size: 9pt; margin: 0; max-width: none }
  nav, summary { display: none }
  details::details-content { content-visibility: visible }
}
`;
