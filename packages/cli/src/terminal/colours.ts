import { type Status, statusClass, type StatusClass, statusWord } from '@yakan/core-model';
import picocolors from 'picocolors';
import { currentLanguage } from './language.ts';

export type Colours = ReturnType<typeof picocolors.createColors>;

/** Colours for text that goes to the stream. They do nothing unless it is a terminal that wants them. */
export function coloursFor(stream: { readonly isTTY?: boolean }, env = process.env): Colours {
  return picocolors.createColors(stream.isTTY === true && !env.NO_COLOR && env.TERM !== 'dumb');
}

const STATUS_COLOURS = {
  waiting: 'dim',
  running: 'cyan',
  normal: 'green',
  warning: 'yellow',
  abnormal: 'red',
  'not-run': 'dim',
} as const satisfies Record<StatusClass, keyof Colours>;

/** The status word in the reader's language, or other text, in the colour of the status. */
export function paintStatus(
  colours: Colours,
  status: Status,
  text = statusWord(status, currentLanguage()),
): string {
  return colours[STATUS_COLOURS[statusClass(status)]](text);
}
