import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { embeddedDatabaseUrl } from '../../packages/service/src/database/embedded-database.ts';
import { type Role, ROLES } from '../../packages/service/src/home/roles.ts';
import { TestService } from '../support/service.ts';
import type { Tally } from './figures.ts';
import { holdCommit } from './held-commit.ts';
import type { Loss } from './history.ts';
import { Machine } from './machine.ts';
import { type FaultMix, ofKind, type Remedy, type Site, upTo } from './trial.ts';
import { Workload } from './workload.ts';

/** A `backend` is one process of the database, whose death makes the postmaster recover. */
type Victim = Role | 'backend';

export type HostFault = { readonly afterMs: number } & (
  | { readonly kind: 'mid-job'; readonly victims: readonly Victim[] }
  /** The commit is let go `holdMs` after the kill, so its backend may linger into the next start. */
  | { readonly kind: 'mid-commit'; readonly victims: readonly Victim[]; readonly holdMs: number }
  /** Killed again `lateMs` after it has appeared, with or without the `yakan start` that started it. */
  | {
      readonly kind: 'start-up';
      readonly victim: Role;
      readonly lateMs: number;
      readonly withStarter: boolean;
    }
  | { readonly kind: 'pause'; readonly victim: Role; readonly forMs: number }
  | { readonly kind: 'reboot' }
);

const victim = fc.constantFrom(...ROLES);
const withBackend = fc
  .shuffledSubarray<Victim>(['manager', 'agent'])
  .map((others): Victim[] => ['backend', ...others]);
const victims = fc.oneof(
  { weight: 6, arbitrary: fc.shuffledSubarray<Victim>([...ROLES], { minLength: 1 }) },
  { weight: 1, arbitrary: withBackend },
);

export const HOST_FAULTS: FaultMix<HostFault> = {
  'mid-job': { weight: 8, arbitrary: fc.record({ ...ofKind('mid-job'), victims }) },
  'mid-commit': { weight: 5, arbitrary: fc.record({ ...ofKind('mid-commit'), victims, holdMs: upTo(1000) }) },
  'start-up': {
    weight: 4,
    arbitrary: fc.record({ ...ofKind('start-up'), victim, lateMs: upTo(150), withStarter: fc.boolean() }),
  },
  pause: { weight: 2, arbitrary: fc.record({ ...ofKind('pause'), victim, forMs: upTo(1000) }) },
  reboot: { weight: 1, arbitrary: fc.record(ofKind('reboot')) },
};

/** One home with the embedded database. After each kill, `yakan start` must succeed at the first try. */
export class OneHost implements Site<HostFault> {
  readonly workload: Workload;
  readonly losses: Loss[] = [];

  private constructor(private readonly machine: Machine) {
    this.workload = new Workload(machine.service.env);
  }

  static async open(): Promise<OneHost> {
    return new OneHost(new Machine(await TestService.start({ embedded: true })));
  }

  async inflict(fault: HostFault, tally: Tally): Promise<Remedy> {
    const { machine, workload } = this;
    const start = () => machine.start();
    const kill = (victims: readonly Victim[]) => {
      for (const each of victims)
        if (each === 'backend' ? machine.killBackend(fault.afterMs) : machine.kill(each)) tally.killed(each);
    };
    switch (fault.kind) {
      case 'mid-job':
        kill(fault.victims);
        return { now: start };
      case 'mid-commit': {
        const letGo = await holdCommit(embeddedDatabaseUrl(machine.home.databaseDir), workload);
        kill(fault.victims);
        return { now: () => Promise.all([start(), sleep(fault.holdMs).then(letGo)]) };
      }
      case 'start-up': {
        const earlier = machine.pidOf(fault.victim);
        kill([fault.victim]);
        const starter = machine.service.spawn('yakan', ['start']);
        const hasAppeared = () => (machine.pidOf(fault.victim) ?? earlier) !== earlier;
        while (starter.exitCode === null && starter.signalCode === null && !hasAppeared()) await sleep(5);
        await sleep(fault.lateMs);
        if (fault.withStarter) starter.kill('SIGKILL');
        kill([fault.victim]);
        await starter;
        return { now: start };
      }
      case 'pause':
        await sleep(fault.forMs).finally(machine.pause(fault.victim));
        return {};
      case 'reboot':
        this.losses.push(...(await machine.reboot()));
        for (const role of ROLES) tally.killed(role);
        return { now: start };
    }
  }

  close(): Promise<void> {
    return this.machine.service.stop();
  }
}
