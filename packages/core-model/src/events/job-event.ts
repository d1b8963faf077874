import type { Jp1User } from '../access/jp1-user.ts';
import type { EventSendingJob } from '../units/action-jobs.ts';
import { expandMacros, type Macros, replaceMacros, usesMacros } from '../units/macros.ts';
import { type EventSource, type NewEvent, SEVERITIES } from './event.ts';

type Variables = Readonly<Record<string, string>>;
type Texts = Pick<EventSendingJob, 'platform' | 'eventId' | 'host' | 'message' | 'level' | 'attributes'>;

/** An event sending job that needs what the engine does not know: the peers, or the site's variables. No agent is given one. */
export interface EventSendingTask {
  readonly kind: 'event-sending';
  readonly job: Texts & Pick<EventSendingJob, 'arrivalCheck'>;
  readonly user: Jp1User;
  readonly source: EventSource;
  readonly macros: Macros;
  readonly variables: Variables;
}

export interface JobEvent {
  readonly content: Pick<NewEvent, 'id' | 'destination' | 'message' | 'attributes'>;
  /** The variables that its texts name and that have no value. As in a shell, they are left empty. */
  readonly unset: readonly string[];
}

/** JP1 hands each text to a command within double quotes, so definitions hold the escapes of its platform. */
const UNIX_SYNTAX = /\\([`$"\\])|\$([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}|\?AJS2[\w.]+\?/g;
const WINDOWS_ESCAPES = /\\(")|\\(\\)$/g;

/** The event of an event sending job. Each text is read once, so nothing in a value is expanded. */
export function jobEvent(job: Texts, macros: Macros, variables: Variables): JobEvent {
  const unset = new Set<string>();
  const text = (field: string): string => {
    if (job.platform === 'windows') return expandMacros(field.replace(WINDOWS_ESCAPES, '$1$2'), macros);
    const hasMacros = usesMacros(field, macros);
    return field.replace(UNIX_SYNTAX, (written, escaped?: string, bare?: string, braced?: string) => {
      const name = bare ?? braced;
      if (name === undefined)
        return escaped ?? (hasMacros ? replaceMacros(written, macros, ({ value }) => value) : written);
      const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
      if (value === undefined) unset.add(name);
      return value ?? '';
    });
  };
  const attributes = job.attributes.map(
    ({ name, value }) => [expandMacros(name, macros), text(value)] as const,
  );
  const content = {
    id: job.eventId ?? 0,
    destination: job.host && text(job.host),
    message: text(job.message ?? ''),
    attributes: { SEVERITY: SEVERITIES[job.level], ...Object.fromEntries(attributes) },
  };
  return { content, unset: [...unset] };
}
