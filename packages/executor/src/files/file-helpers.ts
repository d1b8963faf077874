import { spawn, type ChildProcess } from 'node:child_process';
import { SECOND_MS, YakanError } from '@yakan/core-model';
import { OWN_FILES, type Files, type OpenFile } from './files.ts';
import type { DeputyCalls, DeputyReply, DeputyRequest, Identity } from './helper-protocol.ts';

/** A deputy is a whole Node process, so it is kept between a user's jobs, but not all night. */
const IDLE_LIFE_MS = 60 * SECOND_MS;
/** Its user can stop it with a signal, and must not hold the agent's slots that way. */
const ANSWER_LIMIT_MS = 120 * SECOND_MS;

/**
 * Gives the agent other users' views of the file system. A change of user ID is for all threads of a
 * process, so the agent cannot make one itself: each user has a process for it.
 */
export class Deputies {
  private readonly byIdentity = new Map<string, Deputy>();

  constructor(private readonly program: string) {}

  /** Without an identity, the agent's own view. */
  filesOf(identity: Identity | undefined): Files {
    if (identity === undefined) return OWN_FILES;
    const deputy = (): Deputy => this.deputyOf(identity);
    return {
      stat: (path) => deputy().ask('stat', path),
      access: (path, mode) => deputy().ask('access', path, mode),
      realpath: (path) => deputy().ask('realpath', path),
      list: (folder) => deputy().ask('list', folder),
      create: (path) => deputy().ask('create', path),
      truncate: (path) => deputy().ask('truncate', path),
      makeFolder: (path) => deputy().ask('makeFolder', path),
      createNew: (path, mode) => deputy().ask('createNew', path, mode),
      append: (path, bytes) => deputy().ask('append', path, bytes),
      replace: (from, to) => deputy().ask('replace', from, to),
      remove: (path) => deputy().ask('remove', path),
      open: (path) => deputy().open(path),
    };
  }

  close(): void {
    for (const deputy of this.byIdentity.values()) deputy.end();
  }

  private deputyOf(identity: Identity): Deputy {
    const key = JSON.stringify(identity);
    const deputy =
      this.byIdentity.get(key) ?? new Deputy(this.program, key, () => this.byIdentity.delete(key));
    this.byIdentity.set(key, deputy);
    return deputy;
  }
}

type Answer<Call extends keyof DeputyCalls> = Awaited<ReturnType<DeputyCalls[Call]>>;

class Deputy {
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (reply: DeputyReply | undefined) => void>();
  private readonly idle = setTimeout(() => this.endIfUnused(), IDLE_LIFE_MS).unref();
  private lastId = 0;
  private openFiles = 0;
  private ended = false;

  constructor(
    program: string,
    identity: string,
    private readonly onEnd: () => void,
  ) {
    this.child = spawn(process.execPath, [program, identity], {
      cwd: '/',
      env: {},
      // Ctrl-C is for the agent, which still needs its deputies to finish the kept output.
      detached: true,
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      serialization: 'advanced',
    })
      .on('message', (reply: DeputyReply) => this.waiting.get(reply.id)?.(reply))
      .on('error', () => this.end())
      .on('exit', () => this.end());
  }

  async ask<Call extends keyof DeputyCalls>(
    call: Call,
    ...parameters: Parameters<DeputyCalls[Call]>
  ): Promise<Answer<Call>> {
    if (this.ended) throw deputyGone();
    const id = ++this.lastId;
    const limit = setTimeout(() => this.end(), ANSWER_LIMIT_MS);
    const reply = await new Promise<DeputyReply | undefined>((resolve) => {
      this.waiting.set(id, resolve);
      this.child.send({ id, call, parameters } satisfies DeputyRequest);
    }).finally(() => {
      clearTimeout(limit);
      this.waiting.delete(id);
      this.idle.refresh();
    });
    if (reply === undefined) throw deputyGone();
    if (reply.error) throw Object.assign(new Error(), reply.error);
    return reply.value as Answer<Call>;
  }

  async open(path: string): Promise<OpenFile> {
    const file = await this.ask('open', path);
    this.openFiles++;
    return {
      stat: () => this.ask('statOpen', file),
      realpath: () => this.ask('realpathOpen', file),
      read: (position, length) => this.ask('read', file, position, length),
      close: () => this.ask('close', file).finally(() => this.openFiles--),
    };
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    clearTimeout(this.idle);
    this.child.kill('SIGKILL');
    for (const resolve of this.waiting.values()) resolve(undefined);
    this.onEnd();
  }

  private endIfUnused(): void {
    if (this.openFiles === 0 && this.waiting.size === 0) this.end();
  }
}

function deputyGone(): YakanError {
  return new YakanError('connection-lost', {
    en: "the process that opens files as the job's user ended, or did not answer",
    ja: 'ジョブの実行ユーザーとしてファイルを開くプロセスが終了したか、応答しませんでした',
  });
}
