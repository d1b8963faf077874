import type { AttemptId, Instant, Logger } from '@yakan/core-model';
import type { Launched, Outcome, Report } from '@yakan/protocol/agent/protocol.ts';
import type { WatchTask } from '@yakan/protocol/agent/watches.ts';
import type { LaunchSettings } from '../launch/plan-launch.ts';
import type { ManagerLink } from '../link/manager-link.ts';
import type { Spool } from '../spool/spool.ts';
import type { Host } from '../supervisor/host.ts';
import type { SupervisorPool } from '../supervisor/supervisor-pool.ts';
import type { Leftovers } from '../transfer/leftovers.ts';

export interface AgentParts {
  readonly host: Host;
  readonly spool: Spool;
  readonly supervisors: SupervisorPool;
  readonly watches: WatchKeeper;
  readonly settings: LaunchSettings;
  readonly link: ManagerLink;
  readonly leftovers: Leftovers;
  readonly logger: Logger;
  readonly report: (report: Report) => void;
}

/** Keeps the attempts that are watches. `begin` and `resume` give nothing for one that is left to the next agent. */
export interface WatchKeeper {
  /** Those that an earlier agent left. */
  left(): AttemptId[];
  begin(attempt: Attempt, task: WatchTask): Promise<End | undefined>;
  resume(attempt: Attempt): Promise<End | undefined>;
  forget(id: AttemptId): void;
}

export interface Attempt {
  readonly id: AttemptId;
  /** Aborted when it is to be killed. */
  readonly kill: AbortSignal;
  /** Aborted when the agent stops and leaves it to the next. */
  readonly leave: AbortSignal;
}

export interface End {
  readonly outcome: Outcome;
  readonly startedAt?: Instant;
  readonly launched?: Launched;
  /** Now, unless given. */
  readonly endedAt?: Instant;
  /** Removes what told of the end, and so must wait until the spool has it. It never fails. */
  readonly tidyUp?: () => Promise<void>;
}
