export const SUPPOSITION_KINDS = ['fails', 'takes', 'closed', 'open'] as const;

/** One thing that is otherwise than it is, as the user typed it. */
export interface Supposition {
  readonly kind: (typeof SUPPOSITION_KINDS)[number];
  /** A job, or the job group of a calendar. */
  readonly unit: string;
  /** An exit code, minutes or a date. */
  readonly value: string;
}

/** For the URL. A unit's name holds no control character, and may hold any other. */
export function printSuppositions(all: readonly Supposition[]): string {
  return all.map(({ kind, value, unit }) => `${kind}:${value}:${unit}`).join('\n');
}

export function parseSuppositions(text = ''): Supposition[] {
  return text.split('\n').flatMap((line) => {
    const [word, value = '', ...unit] = line.split(':');
    const kind = SUPPOSITION_KINDS.find((each) => each === word);
    return kind ? { kind, value, unit: unit.join(':') } : [];
  });
}
