import { randomInt, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { errorText, type LogTrap, type Message, type TrapRules, YakanError } from '@yakan/core-model';
import PQueue from 'p-queue';
import { StateFolder } from '../state-folder.ts';
import { Ticker } from '../ticker.ts';
import { loggerWith } from '../watches.ts';
import { RunningTrap, type SavedTrap, type TrapParts } from './running-trap.ts';

/** IDs look like JP1's, which are process IDs. They are random, so that an old one stops no other trap. */
const [LOWEST_ID, HIGHEST_ID] = [100_000, 999_999];

export interface TrapStatus {
  readonly id: number;
  readonly trap: LogTrap;
  /** Events that the manager does not have yet. */
  readonly unsent: number;
  /** Why it cannot read just now. */
  readonly trouble?: Message;
}

/** What the startup file asks for. */
export interface StartupTraps {
  readonly traps: readonly LogTrap[];
  /** A faulty line may be that of a trap which is running, so then none is stopped for being unlisted. */
  readonly hasFaults: boolean;
}

/** The log file traps of this agent. They read with its own rights, so only its own user may start one. */
export class LogTraps {
  private readonly traps = new Map<string, RunningTrap>();
  private readonly changes = new PQueue({ concurrency: 1 });
  private readonly parts: TrapParts;

  constructor(spoolDir: string, parts: Omit<TrapParts, 'saved' | 'ticker'>) {
    this.parts = {
      ...parts,
      saved: new StateFolder(join(spoolDir, 'log-traps'), parts.logger),
      ticker: new Ticker(),
    };
  }

  /** Resumes the traps of the last agent, as the startup file now has them. A log that hangs holds up no job. */
  resume(startup: StartupTraps): void {
    const { saved } = this.parts;
    const tolerate = (trap: string | undefined, work: () => Promise<void> | void): void => {
      this.changes
        .add(async () => work())
        .catch((error: unknown) => {
          this.parts.logger.error({ trap, cause: errorText(error) }, 'Cannot start a log file trap');
        });
    };
    for (const key of saved.names()) {
      tolerate(key, () => {
        const record = saved.read(key);
        this.run(this.make(record.standing === 'by-startup-file' ? asListed(record, startup) : record));
      });
    }
    for (const trap of startup.traps) {
      tolerate(trap.name, async () => {
        if (this.named(trap.name)?.record.standing !== 'by-startup-file')
          await this.begin(trap, 'by-startup-file');
      });
    }
  }

  list(): Promise<TrapStatus[]> {
    return this.changes.add(() =>
      Promise.resolve(
        this.active().map(({ record: { id, trap }, unsent, trouble }) => ({ id, trap, unsent, trouble })),
      ),
    );
  }

  /** Resolves with its ID, once it would survive a crash. */
  start(trap: LogTrap): Promise<number> {
    return this.changes.add(() => this.begin(trap, 'by-command'));
  }

  stop(id: number, readsRest: boolean): Promise<void> {
    return this.change(id, readsRest, (record) => ({ ...record, standing: 'stopped' }));
  }

  reload(id: number, rules: TrapRules): Promise<void> {
    return this.change(id, false, (record) => ({ ...record, trap: { ...record.trap, rules } }));
  }

  async close(): Promise<void> {
    await this.changes.onIdle();
    await Promise.all([...this.traps.values()].map((trap) => trap.stop()));
  }

  private async begin(trap: LogTrap, standing: SavedTrap['standing']): Promise<number> {
    if (this.named(trap.name)) {
      throw new YakanError('trap-exists', {
        en: `A log file trap named ${trap.name ?? ''} is running already.`,
        ja: `監視名 ${trap.name ?? ''} のログファイルトラップは起動済みです。`,
      });
    }
    let id: number;
    do id = randomInt(LOWEST_ID, HIGHEST_ID);
    while (this.withId(id));
    const key = randomUUID();
    const running = this.make({ key, id, trap, standing });
    try {
      await running.begin();
    } catch (error) {
      await running.stop();
      this.parts.saved.remove(key);
      throw error;
    }
    this.run(running);
    return id;
  }

  private change(id: number, readsRest: boolean, edit: (record: SavedTrap) => SavedTrap): Promise<void> {
    return this.changes.add(async () => {
      const running = this.withId(id);
      // Another command has stopped it since it was listed.
      if (running === undefined) return;
      let record = await running.stop({ readsRest });
      try {
        await this.parts.saved.write(record.key, edit(record));
        record = edit(record);
      } finally {
        this.run(this.make(record));
      }
    });
  }

  private run(running: RunningTrap): void {
    const { key } = running.record;
    this.traps.set(key, running);
    running.run(() => {
      this.traps.delete(key);
      this.parts.saved.remove(key);
    });
  }

  private make(record: SavedTrap): RunningTrap {
    const logger = loggerWith(this.parts.logger, { trap: record.trap.name ?? record.id });
    return new RunningTrap(record, { ...this.parts, logger });
  }

  private active(): RunningTrap[] {
    return [...this.traps.values()].filter(({ record }) => record.standing !== 'stopped');
  }

  private named(name: string | undefined): RunningTrap | undefined {
    return this.active().find(({ record }) => name !== undefined && record.trap.name === name);
  }

  private withId(id: number): RunningTrap | undefined {
    return this.active().find(({ record }) => record.id === id);
  }
}

function asListed(record: SavedTrap, { traps, hasFaults }: StartupTraps): SavedTrap {
  const trap = traps.find(({ name }) => name === record.trap.name);
  if (trap && readsAlike(trap, record.trap)) return { ...record, trap };
  return trap || !hasFaults ? { ...record, standing: 'stopped' } : record;
}

/** Whether the read positions of one hold for the other. */
function readsAlike(...traps: [LogTrap, LogTrap]): boolean {
  const [one, other] = traps.map(({ source }) => JSON.stringify([source.files, source.layout]));
  return one === other;
}
