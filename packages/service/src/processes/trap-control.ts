/**
 * How the jevlog commands reach the agent of their host: a socket in its spool, which only its own user
 * and root can enter. The manager has no part in it, so no JP1 user can have a trap read a file.
 */
import { once } from 'node:events';
import { closeSync, openSync, rmSync } from 'node:fs';
import { createConnection, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { asYakanError, systemErrorCode, YakanError } from '@yakan/core-model';
import type { LogTraps } from '@yakan/executor';
import type { Home } from '../home/home.ts';

const SOCKET = 'log-traps.sock';

type Calls = Pick<LogTraps, 'list' | 'start' | 'stop' | 'reload'>;
type Reply = { readonly value?: unknown; readonly error?: Pick<YakanError, 'code' | 'text' | 'hint'> };

/** Returns the function that stops it. The caller holds the spool's lock. */
export async function serveTraps(spoolDir: string, traps: Calls): Promise<() => void> {
  async function answer(socket: Socket): Promise<Reply> {
    try {
      const [call, ...parameters] = JSON.parse(await received(socket)) as [keyof Calls, ...unknown[]];
      return { value: await Reflect.apply(traps[call], traps, parameters) };
    } catch (error) {
      const { code, text, hint } = asYakanError(error);
      return { error: { code, text, hint } };
    }
  }
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    socket.on('error', () => undefined);
    void answer(socket).then((reply) => socket.end(JSON.stringify(reply)));
  });
  rmSync(join(spoolDir, SOCKET), { force: true });
  const { path, release } = socketIn(spoolDir);
  await once(server.listen(path), 'listening');
  return () => {
    server.close();
    release();
  };
}

/** Asks the agent of this home: its local one, or else the one that serves a manager elsewhere. */
export async function askTraps<Call extends keyof Calls>(
  home: Home,
  call: Call,
  ...parameters: Parameters<Calls[Call]>
): Promise<Awaited<ReturnType<Calls[Call]>>> {
  const socket = await connectToAgent(home);
  if (socket === undefined) {
    throw new YakanError(
      'not-running',
      { en: `No agent is running in ${home.dir}.`, ja: `${home.dir} のエージェントが起動していません。` },
      {
        en: 'Start it with yakan start, or yakan agent.',
        ja: 'yakan start または yakan agent で起動してください。',
      },
    );
  }
  const reply = await received(socket.end(JSON.stringify([call, ...parameters]))).catch(() => '');
  if (reply === '') {
    throw new YakanError('connection-lost', {
      en: 'The agent ended before it answered. See with jevlogstat what was done.',
      ja: '応答の前にエージェントが終了しました。jevlogstat で結果を確認してください。',
    });
  }
  const { value, error } = JSON.parse(reply) as Reply;
  if (error) throw new YakanError(error.code, error.text, error.hint);
  return value as Awaited<ReturnType<Calls[Call]>>;
}

/** Whether an agent of this home is at work. A process that hangs still accepts a connection, so it must answer. */
export async function agentAnswers(home: Home, timeoutMs: number): Promise<boolean> {
  const socket = await connectToAgent(home);
  if (socket === undefined) return false;
  socket.setTimeout(timeoutMs, () => socket.destroy(new Error('The agent does not answer.')));
  return (await received(socket.end(JSON.stringify(['list']))).catch(() => '')) !== '';
}

async function connectToAgent(home: Home): Promise<Socket | undefined> {
  return (await connect(home.spoolDir)) ?? (await connect(join(home.agentDir, 'spool')));
}

async function connect(spoolDir: string): Promise<Socket | undefined> {
  try {
    const { path, release } = socketIn(spoolDir);
    const socket = createConnection(path);
    await once(socket, 'connect').finally(release);
    return socket;
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === 'ENOENT' || code === 'ECONNREFUSED') return undefined;
    if (code !== 'EACCES') throw error;
    throw new YakanError('not-permitted', {
      en: `Only the user of the agent, or root, may work with the log file traps of ${spoolDir}.`,
      ja: `${spoolDir} のログファイルトラップを操作できるのは、エージェントのユーザーと root だけです。`,
    });
  }
}

/** A socket's path is limited to about 100 bytes. On Linux an open folder has a short one, whatever the home. */
function socketIn(folder: string): { readonly path: string; readonly release: () => void } {
  if (process.platform !== 'linux') return { path: join(folder, SOCKET), release: () => undefined };
  const descriptor = openSync(folder, 'r');
  return { path: `/proc/self/fd/${descriptor}/${SOCKET}`, release: () => closeSync(descriptor) };
}

/** All that the other side sends. Unlike Node's own consumers, it leaves the socket open for the reply. */
async function received(socket: Socket): Promise<string> {
  let text = '';
  await once(
    socket.setEncoding('utf8').on('data', (piece: string) => (text += piece)),
    'end',
  );
  return text;
}
