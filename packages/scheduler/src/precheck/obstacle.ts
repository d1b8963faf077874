import type { Message } from '@yakan/core-model';

/** What a registration or a run would meet at a unit, as far as the definitions alone can tell. */
export interface Obstacle {
  readonly code:
    | 'relation-cycle'
    | 'wait-cycle'
    | 'bad-connection'
    | 'missing-reference'
    | 'bad-queue'
    | 'cannot-register'
    | 'cannot-start';
  /** The key at fault, where one is. */
  readonly key?: string;
  readonly reason: Message;
}

/** A name of something that is not among the definitions. */
export interface OutsideReference {
  readonly key: string;
  /** `[host:][service:]name` */
  readonly target: string;
}
