import { getPriority, setPriority } from 'node:os';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { causeOf, YakanError } from '@yakan/core-model';
import type { ProcessIdentity } from '@yakan/system/processes/process-identity.ts';
import { execa } from 'execa';
import type { Environment } from '../launch/job-environment.ts';
import type { Host } from './host.ts';
import { prelude } from './supervisor-script.ts';

const NICEST = 19;
const LEAST_NICE = -20;

interface Shell extends PromiseLike<unknown> {
  readonly stdin: Writable;
  readonly stdout: Readable;
  unref(): void;
}

/** A small shell in a session of its own, which runs one job at a time. */
export class Supervisor {
  private job: { readonly onNote: (line: string) => void; readonly done: () => void } | undefined;
  private gone = false;

  private constructor(
    private readonly shell: Shell,
    readonly identity: ProcessIdentity,
    /** Jobs inherit it, which saves each a run of `nice`. */
    readonly niceOffset: number,
  ) {
    createInterface({ input: shell.stdout })
      .on('line', (line) => {
        this.job?.onNote(`${line}\n`);
        if (line.startsWith('exit ')) this.endJob();
      })
      .on('error', () => this.onGone());
    shell.stdout.on('close', () => this.onGone());
  }

  static async start(host: Host, environment: Environment, niceOffset: number): Promise<Supervisor> {
    const [program, ...words] = host.supervisorShell;
    const shell = execa(program, words, {
      cwd: '/',
      env: Object.fromEntries(environment),
      extendEnv: false,
      detached: true,
      cleanup: false,
      buffer: false,
      reject: false,
      stderr: 'ignore',
    });
    const identity = shell.pid === undefined ? undefined : host.identify(shell.pid);
    if (identity === undefined) {
      const cause = causeOf(await shell);
      throw new YakanError('limit-exceeded', {
        en: `The agent cannot start a process: ${cause.en}`,
        ja: `エージェントがプロセスを起動できません: ${cause.ja}`,
      });
    }
    renice(identity.pid, niceOffset);
    shell.stdin.write(prelude(host));
    return new Supervisor(shell, identity, niceOffset);
  }

  get isIdle(): boolean {
    return !this.gone && this.job === undefined;
  }

  /** Resolves after the job's last note, or as soon as no more can come. */
  run(command: string, onNote: (line: string) => void): Promise<void> {
    if (this.gone) return Promise.resolve();
    return new Promise((done) => {
      this.job = { onNote, done };
      this.shell.stdin.write(command);
    });
  }

  /** An idle supervisor is gone when this resolves. A busy one goes on alone until its job ends. */
  async dismiss(): Promise<void> {
    const busy = this.job !== undefined;
    this.shell.stdin.end();
    if (!busy) {
      await this.shell;
      return;
    }
    await finished(this.shell.stdin, { readable: false }).catch(() => undefined);
    this.shell.stdin.destroy();
    this.shell.stdout.destroy();
    this.shell.unref();
  }

  private onGone(): void {
    this.gone = true;
    this.endJob();
  }

  private endJob(): void {
    this.job?.done();
    this.job = undefined;
  }
}

function renice(pid: number, offset: number): void {
  try {
    setPriority(pid, Math.max(LEAST_NICE, Math.min(NICEST, getPriority() + offset)));
  } catch {
    // Raising a priority takes a privilege. Without it the job runs at the agent's own.
  }
}
