import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathAndCauseOf, SECOND_MS, verbatim, YakanError } from '@yakan/core-model';
import { DeepSocket, MAX_SOCKET_PATH_BYTES } from '@yakan/store';
import { dataPathFor, handOver, serverAccount, withFolder } from './account.ts';
import { BUNDLED_MAJOR, installedBinaries, runnableBinaries } from './binaries.ts';
import {
  createDataFolder,
  DATABASE_USER,
  dataDirOf,
  majorVersionOf,
  SERVER_ENVIRONMENT,
} from './data-folder.ts';
import { cannotStart } from './embedded-error.ts';
import { hostPrograms } from './host-programs.ts';
import { isRecovering } from './recovery.ts';
import {
  clusterName,
  findPostmaster,
  LOCK_FILE,
  serverProcesses,
  signalProcess,
} from './server-processes.ts';

export interface EmbeddedOptions {
  /** An absolute path. It is created, and closed to other users. */
  readonly dir: string;
  /** Appended to. Default: `postgresql.log` in `dir`. */
  readonly logFile?: string;
  /** `false` is for data that is thrown away after use: nothing is forced to disk. */
  readonly durable?: boolean;
}

export interface EmbeddedDatabase {
  /** The same after every restart. */
  readonly url: string;
  readonly pid: number;
}

/** It only names the socket. No TCP port is opened. */
const PORT = 5432;
const SOCKET = `.s.PGSQL.${PORT}`;
const POLL_MS = 10;
/** Each try leaves a line in the server's log. */
const RECOVERY_POLL_MS = 100;
const STOP_GRACE_MS = 60 * SECOND_MS;

export function embeddedDatabaseUrl(dir: string): string {
  const host = encodeURIComponent(dataDirOf(dir));
  return `postgres://${DATABASE_USER}@localhost:${PORT}/postgres?host=${host}&sslmode=disable`;
}

export function hasEmbeddedData(dir: string): boolean {
  return fs.existsSync(dataDirOf(dir));
}

/** The server of this folder if it is running, though it may still be recovering from a crash. */
export function findEmbeddedDatabase(dir: string): EmbeddedDatabase | undefined {
  const postmaster = findPostmaster(dataDirOf(dir));
  return postmaster && { url: embeddedDatabaseUrl(dir), pid: postmaster.pid };
}

/**
 * Returns when the server accepts connections, starting it unless it is running. It outlives the
 * caller. Callers that share a folder must take turns.
 */
export async function startEmbeddedDatabase(options: EmbeddedOptions): Promise<EmbeddedDatabase> {
  const dataDir = dataDirOf(options.dir);
  const url = embeddedDatabaseUrl(options.dir);
  try {
    const pid = (await settledPostmaster(dataDir, url)) ?? (await startServer(dataDir, options));
    return { url, pid };
  } catch (error) {
    throw error instanceof YakanError ? error : cannotStart(pathAndCauseOf(error));
  }
}

/** Returns when all its processes are gone. Open transactions are rolled back. */
export async function stopEmbeddedDatabase(dir: string): Promise<void> {
  const dataDir = dataDirOf(dir);
  if (!fs.existsSync(dataDir)) return;
  const postmaster = findPostmaster(dataDir);
  if (postmaster !== undefined) {
    signalProcess(postmaster.pid, 'SIGINT');
    signalProcess(postmaster.pid, 'SIGCONT');
    const deadline = performance.now() + STOP_GRACE_MS;
    while (serverProcesses(dataDir, [postmaster.pid]).length > 0 && performance.now() < deadline) {
      await sleep(POLL_MS);
    }
  }
  await killRemains(dataDir);
}

/** Waits out a start, a recovery or a shutdown, none of which has a fair time limit. */
async function settledPostmaster(dataDir: string, url: string): Promise<number | undefined> {
  for (;;) {
    const postmaster = findPostmaster(dataDir);
    if (postmaster === undefined) return undefined;
    if (postmaster.state !== 'ready') await sleep(POLL_MS);
    else if (await isRecovering(url)) await sleep(RECOVERY_POLL_MS);
    // One that has just been killed can still be listed, and is gone by the time that its socket fails.
    else if (findPostmaster(dataDir)?.pid === postmaster.pid) return postmaster.pid;
  }
}

async function startServer(dataDir: string, options: EmbeddedOptions): Promise<number> {
  const { dir, logFile = join(dir, 'postgresql.log'), durable = true } = options;
  checkPlatform(dataDir);
  fs.mkdirSync(dir, { recursive: true, mode: 0o700 });
  fs.chmodSync(dir, 0o700);
  const binariesDir = await programsFor(dir);
  if (!fs.existsSync(dataDir)) await createDataFolder(dataDir, binariesDir, durable);
  await clearAfterCrash(dataDir);
  handOver(dataDir, serverAccount());
  fs.chmodSync(dataDir, 0o700);
  return runPostmaster(dataDir, binariesDir, logFile, durable);
}

/** The folder of the programs for a database folder: the host's, or else the copy from npm. */
export async function programsFor(dir: string): Promise<string> {
  const dataDir = dataDirOf(dir);
  const major = majorVersionOf(dataDir);
  const ofHost = await hostPrograms(major);
  if (ofHost !== undefined) return ofHost;
  if ((major ?? BUNDLED_MAJOR) === BUNDLED_MAJOR)
    return join(runnableBinaries(installedBinaries(), dir), 'bin');
  throw cannotStart(
    {
      en: `${dataDir} belongs to PostgreSQL ${major}, which this host does not have. The data has not been changed.`,
      ja: `${dataDir} は PostgreSQL ${major} のデータですが、このホストにそのバージョンがありません。データは変更していません。`,
    },
    {
      en: `Install PostgreSQL ${major}, or put its folder on PATH. To change the version, restore a backup into a new home.`,
      ja: `PostgreSQL ${major} をインストールするか、そのフォルダーを PATH に追加してください。バージョンを変更するには、バックアップを新しいホームにリストアしてください。`,
    },
  );
}

function checkPlatform(dataDir: string): void {
  if (process.platform === 'linux') return;
  if (serverAccount() !== undefined) {
    throw cannotStart({ en: 'root can run it only on Linux.', ja: 'root で実行できるのは Linux だけです。' });
  }
  if (Buffer.byteLength(join(dataDir, SOCKET)) > MAX_SOCKET_PATH_BYTES) {
    throw cannotStart(
      { en: `${dataDir} is too long for a socket.`, ja: `${dataDir} はソケットのパスとして長すぎます。` },
      { en: 'Set YAKAN_HOME to a shorter path.', ja: 'YAKAN_HOME に短いパスを設定してください。' },
    );
  }
}

/** PostgreSQL would refuse to start while an old backend lives, or while any process has the pid in its lock files. */
async function clearAfterCrash(dataDir: string): Promise<void> {
  await killRemains(dataDir);
  if (await socketAnswers(join(dataDir, SOCKET))) {
    throw cannotStart(
      {
        en: `${dataDir} is in use by a server that was started elsewhere, perhaps in another container.`,
        ja: `${dataDir} は、ほかの場所（別のコンテナなど）で起動されたサーバが使用しています。`,
      },
      { en: 'Stop that server first.', ja: '先にそのサーバを停止してください。' },
    );
  }
  for (const file of [LOCK_FILE, `${SOCKET}.lock`]) fs.rmSync(join(dataDir, file), { force: true });
}

async function killRemains(dataDir: string): Promise<void> {
  for (let pids = serverProcesses(dataDir); pids.length > 0; pids = serverProcesses(dataDir)) {
    for (const pid of pids) signalProcess(pid, 'SIGKILL');
    await sleep(POLL_MS);
  }
}

async function socketAnswers(path: string): Promise<boolean> {
  const socket = new DeepSocket();
  try {
    await once(socket.connect(path), 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

async function runPostmaster(
  dataDir: string,
  binariesDir: string,
  logFile: string,
  durable: boolean,
): Promise<number> {
  const account = serverAccount();
  // These outrank postgresql.conf, where users may tune everything else.
  const settings = {
    cluster_name: clusterName(dataDir),
    data_directory: dataPathFor(account, dataDir),
    listen_addresses: '',
    port: PORT,
    // Relative to the data folder, so the length of its path does not matter.
    unix_socket_directories: '.',
    unix_socket_permissions: '0700',
    fsync: durable ? 'on' : 'off',
    log_checkpoints: 'off',
  };
  const args = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const log = fs.openSync(logFile, 'a', 0o600);
  const logStart = fs.fstatSync(log).size;
  const server = withFolder(dataDir, (folder) =>
    spawn(join(binariesDir, 'postgres'), [...args, '-D', settings.data_directory], {
      ...account,
      cwd: '/',
      env: SERVER_ENVIRONMENT,
      detached: true,
      stdio: ['ignore', log, log, folder],
    }),
  );
  fs.closeSync(log);
  await once(server, 'spawn');
  server.unref();
  while (server.exitCode === null && server.signalCode === null) {
    const postmaster = findPostmaster(dataDir);
    if (postmaster?.state === 'ready') return postmaster.pid;
    await sleep(POLL_MS);
  }
  const lastWords = fs.readFileSync(logFile).subarray(logStart).toString().trim().split('\n').slice(-8);
  throw cannotStart(verbatim(lastWords.join('\n') || String(server.signalCode ?? server.exitCode)), {
    en: `Its log is ${logFile}.`,
    ja: `ログは ${logFile} にあります。`,
  });
}
