import { SECOND_MS, shellQuote, verbatim, YakanError } from '@yakan/core-model';
import { execa } from 'execa';
import type { Identity } from '../../files/helper-protocol.ts';
import { STANDARD_SHELL } from '../../launch/account.ts';
import type { Environment } from '../../launch/job-environment.ts';
import type { CommandLine } from '../../supervisor/shell-command.ts';
import { switchUser } from '../../supervisor/supervisor-script.ts';
import { giveUpScript, makeFolderScript } from './scripts.ts';

const ANSWER_LIMIT_MS = 120 * SECOND_MS;

/** Slurm's commands and the shared folder, as the job's user. Slurm is found through the agent's environment. */
export class SlurmClient {
  /** Reads its script from standard input, since any user can read an argument list. */
  readonly shell: CommandLine;
  readonly options;

  constructor(environment: Environment, identity: Identity | undefined) {
    const [program = STANDARD_SHELL, ...words] = identity ? [...switchUser(identity), STANDARD_SHELL] : [];
    this.shell = [program, ...words, '-s'];
    // A site's SQUEUE_PARTITION or the like would hide a job that is there.
    const env = Object.fromEntries([...environment].filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
    this.options = { cwd: '/', env, extendEnv: false, detached: true, reject: false } as const;
  }

  makeFolder(parent: string): Promise<string> {
    return this.run(makeFolderScript(parent));
  }

  async removeFolder(folder: string): Promise<void> {
    await this.run(`rm -rf ${shellQuote(folder)}`);
  }

  /** Says whether the job had not started, in which case it now never will. */
  async giveUp(folder: string): Promise<boolean> {
    return (await this.run(giveUpScript(folder))) === 'agent';
  }

  /** Such as `PENDING`. Empty if Slurm has no such job, or has forgotten it. */
  async stateOf(name: string): Promise<string> {
    const lines = await this.run(`exec squeue --noheader --all --states=all ${own(name)} --format=%T`);
    return lines.split('\n')[0] ?? '';
  }

  async cancel(name: string): Promise<void> {
    await this.run(`exec scancel ${own(name)}`);
  }

  private async run(script: string): Promise<string> {
    const [program, ...words] = this.shell;
    const result = await execa(program, words, { ...this.options, input: script, timeout: ANSWER_LIMIT_MS });
    if (!result.failed) return result.stdout;
    throw new YakanError('connection-lost', verbatim(result.stderr || (result.shortMessage ?? '')));
  }
}

/** Another user's job may have the same name. */
function own(name: string): string {
  return `--user="$(id -u)" --name=${shellQuote(name)}`;
}
