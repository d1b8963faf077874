import { agentGone } from './kinds/agent-gone.ts';
import { alertUndelivered } from './kinds/alert-undelivered.ts';
import { conditionExpired, conditionStopped } from './kinds/condition-ended.ts';
import { diskLow } from './kinds/disk-low.ts';
import { runHeld } from './kinds/run-held.ts';
import { runOwes } from './kinds/run-owes.ts';
import { watchBlind } from './kinds/watch-blind.ts';
import { watchLoss } from './kinds/watch-loss.ts';
import type { TroubleKind } from './trouble.ts';

/** By name, which is also the occasion of its event and its alert. */
export const TROUBLE_KINDS: Readonly<Record<string, TroubleKind>> = {
  'condition-expired': conditionExpired,
  'condition-stopped': conditionStopped,
  'alert-undelivered': alertUndelivered,
  'agent-gone': agentGone,
  'run-held': runHeld,
  'run-owes': runOwes,
  'disk-low': diskLow,
  'watch-blind': watchBlind,
  'watch-loss': watchLoss,
};
