const ESCAPE = '\x1b';
const TERMINAL_CODES = new RegExp(`${ESCAPE}\\[[0-?]*[ -/]*[@-~]`, 'g');

/** Drops colour codes, and gives each redrawing of a progress line a line of its own. */
export function plainOutput(text: string): string {
  return text.replace(TERMINAL_CODES, '').replace(/\r\n?/g, '\n');
}

export function bytesText(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${['B', 'KB', 'MB', 'GB'][power] ?? ''}`;
}
