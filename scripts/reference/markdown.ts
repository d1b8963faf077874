const GENERATED = '<!-- Generated from the code by `npm run docs`. Do not edit. -->';

export function page(blocks: readonly string[]): string {
  return `${[GENERATED, ...blocks].filter(Boolean).join('\n\n')}\n`;
}

export function code(text: string): string {
  return `\`${text}\``;
}

export function codeBlock(language: string, lines: readonly string[]): string {
  return [`\`\`\`${language}`, ...lines, '```'].join('\n');
}

/** Text written for a terminal, with what Markdown would take as markup escaped outside code spans. */
export function prose(text: string): string {
  return text.replace(/`[^`]*`|[\\*<]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}

/** Nothing, when there are no rows. */
export function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return '';
  const cell = (text: string): string => text.replaceAll('|', '\\|').replaceAll('\n', ' ');
  return [titles, titles.map(() => '---'), ...rows]
    .map((row) => `| ${row.map(cell).join(' | ')} |`)
    .join('\n');
}
