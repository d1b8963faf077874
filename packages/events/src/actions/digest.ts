import { addMinutes, type Instant, type Jp1Event, type Language } from '@yakan/core-model';
import type { Values } from './template.ts';

/** Within `minutes`, an alert sends this many messages by themselves. The rest wait `seconds` for a digest. */
export const DIGEST_LIMITS = { minutes: 10, aSubject: 10, inAll: 30, seconds: 20 } as const;

/** The messages that an alert has sent by themselves. */
export interface AlertWindow {
  readonly until: Instant;
  readonly subjects: readonly string[];
}

/** What a digest keeps of one alert. */
export interface DigestLine {
  readonly subject: string;
  readonly title: string;
}

export interface Digest<Line> {
  readonly lines: readonly Line[];
  readonly values: Values;
}

/** With its title, it fits the 2,000 characters of the strictest chat services. */
const DIGEST_CHARACTERS = 1800;
const TITLE_CHARACTERS = 300;
const TITLES_A_SUBJECT = 5;

/** The root jobnet, or for what concerns none its occasion. */
export function subjectOf({ attributes }: Jp1Event): string {
  return attributes['ROOT_OBJECT_NAME'] ?? attributes['YAKAN_OCCASION'] ?? '';
}

/** One noisy jobnet uses up only its own share, and no flood of jobnets keeps back news of a host. */
export function judgeAlert(
  event: Jp1Event,
  before: AlertWindow | undefined,
): { folds: boolean; window: AlertWindow } {
  const at = event.arrivedAt;
  const window =
    before && at < before.until ? before : { until: addMinutes(at, DIGEST_LIMITS.minutes), subjects: [] };
  const subject = subjectOf(event);
  const folds =
    window.subjects.filter((each) => each === subject).length >= DIGEST_LIMITS.aSubject ||
    (event.unit !== undefined && window.subjects.length >= DIGEST_LIMITS.inAll);
  return { folds, window: folds ? window : { ...window, subjects: [...window.subjects, subject] } };
}

/** As many messages as it takes to name and count every subject. The quietest come first: they are the news. */
export function digestsOf<Line extends DigestLine>(
  lines: readonly Line[],
  language: Language,
): Digest<Line>[] {
  const bySubject = new Map<string, Line[]>();
  for (const line of lines) {
    const known = bySubject.get(line.subject);
    if (known) known.push(line);
    else bySubject.set(line.subject, [line]);
  }
  const pages: { groups: Line[][]; text: string }[] = [];
  for (const group of [...bySubject.values()].sort((a, b) => a.length - b.length)) {
    const text = paragraphOf(group, language);
    const page = pages.at(-1);
    if (page && page.text.length + text.length < DIGEST_CHARACTERS) {
      page.groups.push(group);
      page.text += `\n${text}`;
    } else pages.push({ groups: [group], text });
  }
  return pages.map(({ groups, text }) => {
    const folded = groups.flat();
    const subject = groups.length === 1 ? folded[0]?.subject : undefined;
    const title = {
      en: `[Yakan] ${folded.length} more alerts${subject ? ` for ${subject}` : ''}`,
      ja: `[Yakan] ${subject ? `${subject} の` : ''}アラート、ほか ${folded.length} 件`,
    }[language];
    const values = {
      YAKAN_TITLE: title,
      YAKAN_TEXT: `${title}\n${text}`,
      'EV#YAKAN_OCCASION': 'digest',
      EVROBNAM: subject,
    };
    return { lines: folded, values };
  });
}

function paragraphOf(group: readonly DigestLine[], language: Language): string {
  const titles = group.slice(0, TITLES_A_SUBJECT).map(({ title }) => `- ${title.slice(0, TITLE_CHARACTERS)}`);
  const rest = group.length - titles.length;
  const subject = group[0]?.subject ?? '';
  const more = { en: `- ${subject}: ${rest} more`, ja: `- ${subject}: ほか ${rest} 件` }[language];
  return [...titles, ...(rest > 0 ? [more] : [])].join('\n');
}
