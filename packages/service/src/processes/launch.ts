/**
 * Starts `yakan host ROLE` in the background. The child loads its code while the processes it needs
 * are starting, waits for a `Go`, and answers once. If the starter goes away before the `Go`, it ends.
 */
import { spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { errorText, type ErrorCode, type Message, YakanError } from '@yakan/core-model';
import type { Environment, Home } from '../home/home.ts';
import { commandScript } from '../home/package-root.ts';
import { logFileOf } from '../home/process-log.ts';
import { type HostedRole, ROLE_NAMES, type StartMode } from '../home/roles.ts';

export interface Go {
  readonly mode: StartMode;
}

export type Answer =
  | { readonly kind: 'started' }
  | { readonly kind: 'failed'; readonly code: ErrorCode; readonly text: Message; readonly hint?: Message };

export interface Launch {
  /** Returns once the role has started, after which the child is on its own. */
  go(mode: StartMode): Promise<void>;
  /** Returns once the child has ended. */
  cancel(): Promise<void>;
}

export function launch(role: HostedRole, home: Home, env: Environment): Launch {
  const logFile = logFileOf(home, role);
  const log = openSync(logFile, 'a', 0o600);
  const child = spawn(process.execPath, [commandScript('yakan'), 'host', role], {
    cwd: '/',
    env: { ...env, YAKAN_HOME: home.dir },
    detached: true,
    stdio: ['ignore', log, log, 'ipc'],
  });
  closeSync(log);
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(errorText(error)));
    child.once('exit', (code, signal) => resolve(signal ?? `exit ${String(code)}`));
  });
  const answered = new Promise<Answer | undefined>((resolve) => {
    child.once('message', resolve);
    // Unlike `exit`, this comes after the last message.
    child.once('disconnect', () => resolve(undefined));
    child.once('error', () => resolve(undefined));
  });
  return {
    async go(mode) {
      if (child.connected) child.send({ mode } satisfies Go, () => undefined);
      const answer = await answered;
      if (answer === undefined) throw endedEarly(role, await ended, logFile);
      if (answer.kind === 'failed') throw new YakanError(answer.code, answer.text, answer.hint);
      if (child.connected) child.disconnect();
      child.unref();
    },
    async cancel() {
      child.ref();
      child.kill('SIGKILL');
      await ended;
    },
  };
}

function endedEarly(role: HostedRole, how: string, logFile: string): YakanError {
  const name = ROLE_NAMES[role];
  return new YakanError(
    'not-running',
    {
      en: `The ${name.en} ended while starting (${how}).`,
      ja: `${name.ja}が起動中に終了しました（${how}）。`,
    },
    { en: `See ${logFile}.`, ja: `${logFile} を確認してください。` },
  );
}
