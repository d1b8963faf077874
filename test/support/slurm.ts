import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { execa, execaSync, type ResultPromise } from 'execa';
import { waitFor } from './wait-for.ts';

const PATH = '/usr/bin:/bin:/usr/sbin';

/**
 * Slurm can only be told to listen on the address of the host's own name, so its daemons are told
 * that the name is localhost.
 */
const ON_LOOPBACK = { LD_PRELOAD: 'libnss_wrapper.so', NSS_WRAPPER_HOSTNAME: 'localhost' };

function isInstalled(): boolean {
  const script =
    'for name in munged slurmctld slurmd sbatch; do command -v $name >/dev/null || exit; done; hostname';
  const { stdout } = execaSync('/bin/sh', ['-c', script], { env: { PATH, ...ON_LOOPBACK }, reject: false });
  return stdout === 'localhost';
}

export function describeWithSlurm(name: string, body: () => void): void {
  const isThere = isInstalled();
  const absence = `Slurm is not installed (slurmctld slurmd slurm-client munge libnss-wrapper): ${name}`;
  if (!isThere && process.env['TEST_REQUIRES_SLURM']) throw new Error(absence);
  if (!isThere) process.stderr.write(`Left out, since ${absence}\n`);
  (isThere ? describe : describe.skip)(name, body);
}

/** A private cluster of one node on loopback, without accounting. Its partitions are `batch` and `paused`. */
export class TestSlurm {
  /** Other users must reach its configuration and the munge socket. */
  readonly dir = `/tmp/yakan-slurm-${randomBytes(8).toString('hex')}`;
  /** Every user may write here. */
  readonly shared = join(this.dir, 'shared');
  readonly env = { SLURM_CONF: join(this.dir, 'slurm.conf') };
  private readonly daemons: ResultPromise[] = [];

  async start(): Promise<void> {
    const { dir } = this;
    mkdirSync(dir);
    chmodSync(dir, 0o755);
    mkdirSync(this.shared);
    chmodSync(this.shared, 0o1777);
    writeFileSync(join(dir, 'munge.key'), randomBytes(128), { mode: 0o600 });
    writeFileSync(this.env.SLURM_CONF, configuration(dir, await freePorts()), { mode: 0o644 });

    const files = ['socket', 'key-file', 'pid-file', 'seed-file'];
    this.daemon('munged', [
      '--foreground',
      '--force',
      ...files.map((file) => `--${file}=${dir}/munge.${file.replace('-file', '')}`),
    ]);
    await waitFor(
      async () => !(await execa('munge', ['-n', '-S', `${dir}/munge.socket`], { reject: false })).failed,
    );
    this.daemon('slurmctld', ['-D']);
    this.daemon('slurmd', ['-D', '-N', 'node1']);
    await waitFor(
      async () => (await this.run('sinfo', '-h', '-p', 'batch', '-o', '%t').catch(() => '')) === 'idle',
    );
  }

  async run(command: string, ...words: string[]): Promise<string> {
    return (await execa(command, words, { env: this.env })).stdout;
  }

  /** The state of each job that Slurm remembers under this name. */
  async states(name: string): Promise<string[]> {
    return (await this.run('squeue', '-h', '-t', 'all', '-n', name, '-o', '%T')).split('\n').filter(Boolean);
  }

  async stop(): Promise<void> {
    try {
      await this.run('scancel', '--partition=batch,paused');
      await waitFor(async () => (await this.run('squeue', '-h')) === '');
    } finally {
      for (const daemon of this.daemons.reverse()) {
        daemon.kill();
        await daemon;
      }
      rmSync(this.dir, { recursive: true, force: true });
    }
  }

  private daemon(command: string, words: string[]): void {
    const env = { PATH, ...ON_LOOPBACK, ...this.env };
    this.daemons.push(execa(command, words, { env, extendEnv: false, stdio: 'ignore', reject: false }));
  }
}

function configuration(dir: string, [controllerPort, nodePort]: number[]): string {
  const { username } = userInfo();
  return `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${dir}/munge.socket
StateSaveLocation=${dir}/state
SlurmdSpoolDir=${dir}/spool
SlurmctldPidFile=${dir}/slurmctld.pid
SlurmdPidFile=${dir}/slurmd.pid
SlurmctldLogFile=${dir}/slurmctld.log
SlurmdLogFile=${dir}/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node1 NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=16
PartitionName=batch Nodes=node1 Default=YES
PartitionName=paused Nodes=node1 State=DOWN
`;
}

async function freePorts(): Promise<number[]> {
  const servers = [createServer(), createServer()];
  await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}
