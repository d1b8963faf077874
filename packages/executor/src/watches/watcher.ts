import {
  causeOf,
  type ErrorFacts,
  type Logger,
  type Message,
  systemErrorCode,
  YakanError,
} from '@yakan/core-model';
import { EVENT_CODES, type EventFacts, type WatchTask } from '@yakan/protocol/agent/watches.ts';
import type { Files } from '../files/files.ts';
import type { Account } from '../launch/account.ts';
import type { LaunchSettings } from '../launch/plan-launch.ts';
import type { FileSurvey } from './files/file-survey.ts';

/** What one look found. The two are saved together, which is what makes an event fire once. */
export interface Look<State, Event = EventFacts> {
  /** Plain JSON. The very object that was given, if nothing changed: then nothing is written. */
  readonly state: State;
  readonly events: readonly Event[];
  /** It stopped early to bound its work, so the next look should follow at once. */
  readonly hasMore?: boolean;
  /** What it cannot see just now. Whatever happens there is found once it can. */
  readonly blind?: readonly Message[];
  /** What it will never see. These are saved and sent as the events are. */
  readonly losses?: readonly Message[];
}

/** One kind of waiting. It must remember nothing that matters except through its state. */
export interface Watcher<State = unknown, Event = EventFacts> {
  readonly intervalSeconds: number;
  /**
   * Gets the state that was last saved, or nothing the first time. A look may be repeated with the
   * same state. If the first throws, the watch ends; later ones are tried again for a while.
   */
  look(state: State | undefined): Promise<Look<State, Event>>;
  close?(): Promise<void>;
}

export interface WatchContext {
  readonly task: WatchTask;
  readonly settings: LaunchSettings;
  /** The OS user that the task's JP1 user is mapped to, and the file system as that user sees it. */
  readonly account: Account;
  readonly files: Files;
  readonly survey: FileSurvey;
  /** A private folder for what is too large for the state. It is not made, but is removed with the watch. */
  readonly folder: string;
  readonly logger: Logger;
  /** Aborted when the watch is killed or the agent stops. */
  readonly signal: AbortSignal;
}

/** Why a watch cannot go on, with the return code that its job ends with. */
export class WatchFault extends YakanError {
  constructor(
    readonly returnCode: number,
    text: Message,
    facts?: ErrorFacts,
  ) {
    super('bad-file', text, undefined, facts);
  }
}

export function missingKey(key: string): WatchFault {
  return new WatchFault(
    EVENT_CODES.itemMissing,
    {
      en: `${key} is missing, so there is nothing to watch for`,
      ja: `${key} の指定がないため監視できません`,
    },
    { key },
  );
}

export function cannotWatch(path: string, { en, ja }: Message): Message {
  return { en: `cannot watch ${path}: ${en}`, ja: `${path} を監視できません: ${ja}` };
}

/** Names the file that could not be looked at. */
export function unreachable(path: string, error: unknown): WatchFault {
  if (error instanceof WatchFault) return error;
  const code = systemErrorCode(error) === 'EIO' ? EVENT_CODES.ioError : EVENT_CODES.inaccessible;
  return new WatchFault(code, cannotWatch(path, causeOf(error)));
}
