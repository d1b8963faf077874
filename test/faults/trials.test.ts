import { type HostFault, OneHost } from './one-host.ts';
import type { PairFault } from './pair-faults.ts';
import { runTrial } from './trial.ts';
import { TwoManagers } from './two-managers.ts';

const HANG_MS = 300_000;

it(
  'keeps the promise on one host through kills at every kind of moment',
  async () => {
    const faults: HostFault[] = [
      { kind: 'mid-job', afterMs: 200, victims: ['agent', 'database', 'manager'] },
      { kind: 'mid-commit', afterMs: 50, victims: ['manager'], holdMs: 1000 },
      { kind: 'mid-commit', afterMs: 50, victims: ['database'], holdMs: 0 },
      { kind: 'start-up', afterMs: 0, victim: 'manager', lateMs: 50, withStarter: true },
      { kind: 'pause', afterMs: 50, victim: 'agent', forMs: 500 },
      { kind: 'reboot', afterMs: 20 },
    ];
    const { violations, tally, history } = await runTrial(await OneHost.open(), faults);
    expect(violations).toEqual([]);
    expect(tally.killCount).toBe(10);
    expect(history.due).not.toEqual([]);
  },
  HANG_MS,
);

it(
  'keeps it with two managers on a network that fails silently',
  async () => {
    const faults: PairFault[] = [
      { kind: 'agent partition', afterMs: 500, onlyReplies: true, forMs: 700, heal: 'reset' },
      { kind: 'agent partition', afterMs: 50, onlyReplies: false, forMs: 700, heal: 'deliver' },
      { kind: 'database half-open', afterMs: 50 },
      { kind: 'database partition', afterMs: 50 },
      { kind: 'database paused', afterMs: 50 },
    ];
    const { violations, history } = await runTrial(await TwoManagers.open(), faults);
    expect(violations).toEqual([]);
    expect(history.marks.length).toBeGreaterThan(faults.length);
  },
  HANG_MS,
);
