/** The machines of one seed, and the production managers and agents on them. */
import { type Clock, instant, type Logger } from '../../packages/core-model/src/index.ts';
import { startAgent } from '../../packages/executor/src/index.ts';
import type { ManagerEndpoint } from '../../packages/protocol/src/client/active-manager.ts';
import { startManager } from '../../packages/server/src/index.ts';
import { RETENTION_SETTINGS, SNMP_SETTINGS } from '../../packages/server/src/settings.ts';
import { defaultsOf } from '../../packages/system/src/settings/setting.ts';
import { type Estate, REMOTE_HOST } from './estate.ts';
import { Machine } from './world/machine.ts';
import type { Process } from './world/process.ts';
import { world } from './world/world.ts';

export const OWNER_TOKEN = 'owner';
const LEASE_MS = 6000;
const SPOOL = '/home/spool';
const OUTPUT = '/home/output';

/** A manager or an agent, through all its lives. */
export class Program {
  process: Process | undefined;
  private stopper: (() => Promise<void>) | undefined;

  constructor(
    readonly role: 'manager' | 'agent',
    readonly machine: Machine,
    private readonly main: (process: Process) => Promise<() => Promise<void>>,
    private readonly restartDelay: () => number,
  ) {}

  get name(): string {
    return `${this.role}@${this.machine.name}`;
  }

  /** It is started again whenever it has ended, as by `yakan serve`. */
  start(): void {
    if (this.process?.isAlive) return;
    const process = this.machine.spawn(this.name);
    this.process = process;
    this.stopper = undefined;
    process.onDeath.add(() => world.after(this.restartDelay(), undefined, () => this.start()));
    world.after(1, process, async () => {
      try {
        this.stopper = await this.main(process);
      } catch (error) {
        // Refusing to start is in order, if it comes with a reason that a user can read.
        if ((error.code ?? error.cause?.code) === undefined) throw error;
        world.note('could not start', error.message);
        process.end();
      }
    });
  }

  /** As for an upgrade. */
  shutDown(): void {
    const { process, stopper } = this;
    this.stopper = undefined;
    if (stopper) world.after(0, process, () => stopper().then(() => process.end()));
  }
}

export class Cluster {
  readonly machines: Machine[] = [];
  readonly programs: Program[] = [];
  restartsSlowly = true;
  /** What each manager leaves in its home for the agent there. */
  private readonly otherManagers = new Map<Machine, readonly ManagerEndpoint[]>();

  constructor(private readonly estate: Estate) {
    for (const name of estate.managers) {
      const machine = this.addMachine(name);
      this.addProgram('manager', machine, () => this.manager(machine));
      this.addProgram('agent', machine, () => this.agent(`agent-of-${name}`, machine));
    }
  }

  addRemoteHost(credential: string): void {
    const machine = this.addMachine(REMOTE_HOST);
    this.addProgram('agent', machine, () => this.agent(credential, machine));
  }

  spoolRecords(): string[] {
    return this.machines.flatMap(({ disk }) => [...(disk.find(`${SPOOL}/attempts`)?.entries.keys() ?? [])]);
  }

  private addMachine(name: string): Machine {
    this.machines.push(new Machine(name));
    return this.machines.at(-1);
  }

  private addProgram(role: Program['role'], machine: Machine, main): void {
    const delay = () => (this.restartsSlowly ? world.dice.spread(20, 15_000) : 500);
    this.programs.push(new Program(role, machine, main, delay));
    this.programs.at(-1).start();
  }

  private async manager(machine: Machine) {
    const { services, maxJobs } = this.estate;
    const manager = await startManager({
      databaseUrl: 'simulated',
      migrationsDir: '/migrations',
      outputDir: OUTPUT,
      transferSources: undefined,
      host: machine.name,
      port: 80,
      commandToken: OWNER_TOKEN,
      agentToken: `agent-of-${machine.name}`,
      homeId: machine.name,
      leaseMs: LEASE_MS,
      onOtherManagers: (others) => this.otherManagers.set(machine, others),
      services,
      startMode: 'hot',
      maxJobs,
      ...defaultsOf(RETENTION_SETTINGS),
      snmp: { dir: '/home/snmp', ...defaultsOf(SNMP_SETTINGS) },
      findPeer: () => undefined,
      rules: {
        zone: 'Asia/Tokyo',
        scheduleHours: 48,
        timeoutDays: 1,
        defaultPriority: 1,
        hostName: 'manager',
      },
      clock: clockOf(machine),
      logger: LOGGER,
    });
    return () => manager.stop();
  }

  private async agent(token: string, machine: Machine) {
    const isLocal = machine.name !== REMOTE_HOST;
    const agent = await startAgent({
      managerUrl: () =>
        (isLocal ? [machine.name] : this.estate.managers).map((name) => `http://${name}`).join(),
      otherManagers: isLocal ? () => this.otherManagers.get(machine) ?? [] : undefined,
      token,
      spoolDir: SPOOL,
      outputDir: OUTPUT,
      programsDir: '/programs',
      mappingFile: '/home/user-mapping',
      isLocal,
      jobShell: '/bin/sh',
      environment: {},
      variables: {},
      logger: LOGGER,
    });
    return () => agent.stop({ killJobs: false });
  }
}

function clockOf(machine: Machine): Clock {
  return {
    now: () => instant(machine.wallTime),
    wakeAt(at, wake) {
      const process = world.current;
      let event;
      const cancel = () => {
        machine.onClockSet.delete(arm);
        event.run = undefined;
      };
      const arm = () => {
        if (event) event.run = undefined;
        event = world.after(at - machine.wallTime, process, () => {
          cancel();
          wake();
        });
      };
      machine.onClockSet.add(arm);
      arm();
      return cancel;
    },
  };
}

function log(facts: { err?: Error & { code?: string }; cause?: string }, message: string): void {
  if (!world.current?.isAlive) return;
  world.note('logged', `${message} ${facts.err?.message ?? facts.cause ?? ''}`);
  // These are mistakes in code, which a catch-all has kept from ending the process.
  if (
    facts.err instanceof TypeError ||
    facts.err instanceof RangeError ||
    message.startsWith('a step failed')
  )
    world.uncaught(facts.err);
}

const LOGGER: Logger = { debug() {}, info: log, warn: log, error: log };
