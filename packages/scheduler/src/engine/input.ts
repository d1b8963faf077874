import type { AttemptId, JobGroup, Message, UnitPath } from '@yakan/core-model';
import type { Report } from '@yakan/protocol/agent/protocol.ts';
import type { ServiceMessage } from '../state/effects.ts';
import type { Registrant } from '../state/registration.ts';
import type { ExecId, PlanChange, UnitRef } from '../state/run.ts';
import type { Placement, Timer } from '../state/service-state.ts';
import type { StatusChange } from './operations/change-status.ts';
import type { RerunRequest } from './operations/rerun.ts';
import type { AddedUnits } from './operations/suspend.ts';
import type { Submission } from './queues/enqueue.ts';
import type { QueuedJobAction } from './queues/operate-queued-job.ts';
import type { LeaveScope } from './registration/leave.ts';
import type { RegistrationRequest } from './registration/registration-request.ts';
import type { ReleaseRequest } from './registration/release.ts';
import type { RemoteNews } from './remote/remote-news.ts';
import type { StartRequest, StopMode } from './service/lifecycle.ts';

/** Everything that can happen to a scheduler service. */
export type Input =
  // From the world
  | { readonly kind: 'timer'; readonly timer: Timer }
  | { readonly kind: 'report'; readonly report: Report }
  | { readonly kind: 'place'; readonly attemptId: AttemptId; readonly placement: Placement }
  | { readonly kind: 'spread'; readonly attemptId: AttemptId; readonly placements: readonly Placement[] }
  /** A JP1 event reception job now waits for the events that follow this serial number. */
  | { readonly kind: 'begin-reception'; readonly attemptId: AttemptId; readonly after: number }
  | { readonly kind: 'abandon'; readonly attemptId: AttemptId; readonly reason: Message }
  | { readonly kind: 'message'; readonly message: ServiceMessage }
  | { readonly kind: 'remote-news'; readonly attemptId: AttemptId; readonly news: RemoteNews }
  | { readonly kind: 'rehearse-here'; readonly attemptId: AttemptId }
  | { readonly kind: 'take-over' | 'clock-set-back' }
  /** A manager has begun its work, or is ending it in good order. */
  | { readonly kind: 'manager-began' | 'manager-ended' }
  | { readonly kind: 'sign-in-refused' }
  | { readonly kind: 'shut-down-run'; readonly execId: ExecId; readonly reason: Message }
  // Definitions and registrations
  /** With `fromNextRun`, registered jobnets may have other units and relations, for the runs that have not started. */
  | { readonly kind: 'define'; readonly definitions: JobGroup; readonly fromNextRun?: boolean }
  | ({ readonly kind: 'register' } & RegistrationRequest)
  | { readonly kind: 'leave'; readonly path: UnitPath; readonly scope: LeaveScope }
  | { readonly kind: 'suspend'; readonly path: UnitPath; readonly evenIfRunning: boolean }
  | { readonly kind: 'resume'; readonly path: UnitPath; readonly added: AddedUnits }
  | ({ readonly kind: 'book-release' } & ReleaseRequest)
  | { readonly kind: 'cancel-release'; readonly path: UnitPath }
  // Operations on a run
  | ({ readonly kind: 'rerun'; readonly unit: UnitRef } & RerunRequest)
  | { readonly kind: 'kill' | 'interrupt'; readonly unit: UnitRef }
  | ({ readonly kind: 'change-status'; readonly unit: UnitRef } & StatusChange)
  | ({
      readonly kind: 'change-plan';
      readonly path: UnitPath;
      readonly execId?: ExecId;
      readonly change: PlanChange;
    } & Registrant)
  // Submit jobs
  | { readonly kind: 'submit'; readonly submission: Submission }
  | { readonly kind: 'operate-queued-job'; readonly number: number; readonly action: QueuedJobAction }
  // The service
  | ({ readonly kind: 'start-service' } & StartRequest)
  | { readonly kind: 'stop-service'; readonly mode: StopMode }
  | { readonly kind: 'withdraw-stop' }
  | { readonly kind: 'suppress'; readonly suppressed: boolean };
