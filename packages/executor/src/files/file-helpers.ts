import { spawn, type ChildProcess } from 'node:child_process';
import { SECOND_MS, YakanError } from '@yakan/core-model';
import { OWN_FILES, type Files, type OpenFile } from './files.ts';
import type { FileHelperCalls, FileHelperReply, FileHelperRequest, Identity } from './helper-protocol.ts';

/** A file helper is a whole Node process, so it is kept between a user's jobs, but not all night. */
const IDLE_LIFE_MS = 60 * SECOND_MS;
/** Its user can stop it with a signal, and must not hold the agent's slots that way. */
const ANSWER_LIMIT_MS = 120 * SECOND_MS;

/**
 * Gives the agent other users' views of the file system. A change of user ID is for all threads of a
 * process, so the agent cannot make one itself: each user has a process for it.
 */
export class FileHelpers {
  private readonly byIdentity = new Map<string, FileHelper>();

  constructor(private readonly program: string) {}

  /** Without an identity, the agent's own view. */
  filesOf(identity: Identity | undefined): Files {
    if (identity === undefined) return OWN_FILES;
    const helper = (): FileHelper => this.helperOf(identity);
    return {
      stat: (path) => helper().ask('stat', path),
      access: (path, mode) => helper().ask('access', path, mode),
      realpath: (path) => helper().ask('realpath', path),
      list: (folder) => helper().ask('list', folder),
      create: (path) => helper().ask('create', path),
      truncate: (path) => helper().ask('truncate', path),
      makeFolder: (path) => helper().ask('makeFolder', path),
      createNew: (path, mode) => helper().ask('createNew', path, mode),
      append: (path, bytes) => helper().ask('append', path, bytes),
      replace: (from, to) => helper().ask('replace', from, to),
      remove: (path) => helper().ask('remove', path),
      open: (path) => helper().open(path),
    };
  }

  close(): void {
    for (const helper of this.byIdentity.values()) helper.end();
  }

  private helperOf(identity: Identity): FileHelper {
    const key = JSON.stringify(identity);
    const helper =
      this.byIdentity.get(key) ?? new FileHelper(this.program, key, () => this.byIdentity.delete(key));
    this.byIdentity.set(key, helper);
    return helper;
  }
}

type Answer<Call extends keyof FileHelperCalls> = Awaited<ReturnType<FileHelperCalls[Call]>>;

class FileHelper {
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (reply: FileHelperReply | undefined) => void>();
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
      // Ctrl-C is for the agent, which still needs its file helpers to finish the kept output.
      detached: true,
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      serialization: 'advanced',
    })
      .on('message', (reply: FileHelperReply) => this.waiting.get(reply.id)?.(reply))
      .on('error', () => this.end())
      .on('exit', () => this.end());
  }

  async ask<Call extends keyof FileHelperCalls>(
    call: Call,
    ...parameters: Parameters<FileHelperCalls[Call]>
  ): Promise<Answer<Call>> {
    if (this.ended) throw helperGone();
    const id = ++this.lastId;
    const limit = setTimeout(() => this.end(), ANSWER_LIMIT_MS);
    const reply = await new Promise<FileHelperReply | undefined>((resolve) => {
      this.waiting.set(id, resolve);
      this.child.send({ id, call, parameters } satisfies FileHelperRequest);
    }).finally(() => {
      clearTimeout(limit);
      this.waiting.delete(id);
      this.idle.refresh();
    });
    if (reply === undefined) throw helperGone();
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

function helperGone(): YakanError {
  return new YakanError('connection-lost', {
    en: "the process that opens files as the job's user ended, or did not answer",
    ja: 'ジョブの実行ユーザーとしてファイルを開くプロセスが終了したか、応答しませんでした',
  });
}
