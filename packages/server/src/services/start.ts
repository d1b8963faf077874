import { YakanError } from '@yakan/core-model';
import { z } from 'zod';
import { serviceOperation } from '../operation/operation.ts';

/** Starts a scheduler service. */
export const startScheduler = serviceOperation(
  { name: 'services/start', need: 'administer' },
  {
    mode: z.enum(['hot', 'warm', 'cold']),
    leaveOut: z.enum(['overdue', 'today']).optional(),
    /** Absent: it stays as it is. */
    suppressed: z.boolean().optional(),
  },
  async (call, { suppressed, ...start }) => {
    await call.change(undefined, ({ name, control }) => {
      // The engine would do it, since a new manager starts a service that the last one left running.
      if (control.running) throw alreadyRunning(name);
      return { kind: 'start-service', ...start, suppressed: suppressed ?? control.suppressed };
    });
    return {};
  },
);

function alreadyRunning(name: string): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `The scheduler service ${name} is already running.`,
      ja: `スケジューラーサービス ${name} はすでに動作しています。`,
    },
    {
      en: 'To restart it, stop it first with ajsstop -w.',
      ja: '再起動するには、先に ajsstop -w で停止してください。',
    },
  );
}
