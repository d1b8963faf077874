import { YakanError } from '@yakan/core-model';
import type { SlurmTarget } from '@yakan/protocol/agent/protocol.ts';
import type { Api } from '@yakan/server';
import { createClient } from '@yakan/service/client/client.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';

export interface QueueOptions {
  readonly maxJobs?: number;
  readonly maxRunning?: number | 'none';
  readonly agent?: readonly string[];
  readonly slurm?: string | false;
  readonly slurmFolder?: string;
  readonly sbatch?: readonly string[];
}

export interface Gates {
  readonly entrance?: true;
  readonly exit?: true;
}

type Settings = Api['queues/add']['request'];

const TITLES = [
  { en: 'Queue', ja: 'キュー' },
  { en: 'Entrance', ja: '受付口' },
  { en: 'Exit', ja: '取出口' },
  { en: 'Jobs', ja: 'ジョブ数' },
  { en: 'Running', ja: '実行中' },
  { en: 'Agents', ja: 'エージェント' },
  { en: 'Slurm', ja: 'Slurm' },
];

const GATE_WORDS = { open: { en: 'open', ja: '開' }, closed: { en: 'closed', ja: '閉' } };

export async function addQueue(name: string, options: QueueOptions): Promise<void> {
  await createClient().call('queues/add', settingsOf(name, options));
}

export async function changeQueue(name: string, options: QueueOptions): Promise<void> {
  const client = createClient();
  const { queues } = await client.call('queues/list', { name });
  await client.call('queues/change', settingsOf(name, options, queues[0]?.slurm));
}

export async function removeQueue(name: string): Promise<void> {
  await createClient().call('queues/remove', { name });
}

export async function setGates(
  name: string,
  to: 'open' | 'closed',
  { entrance, exit }: Gates,
): Promise<void> {
  const both = entrance === exit;
  await createClient().call('queues/set-gates', {
    name,
    entrance: both || entrance ? to : undefined,
    exit: both || exit ? to : undefined,
  });
}

export async function listQueues(json: boolean): Promise<void> {
  const answer = await createClient().call('queues/list', {});
  const rows = answer.queues.map((queue) => [
    queue.name,
    say(GATE_WORDS[queue.entrance]),
    say(GATE_WORDS[queue.exit]),
    `${queue.queued + queue.running}/${queue.maxJobs}`,
    `${queue.running}/${queue.maxRunning ?? '-'}`,
    queue.members.map(({ agent, priority }) => `${agent}:${priority}`).join(',') || '-',
    queue.slurm?.partition ?? '-',
  ]);
  if (json) printJson(answer);
  else if (rows.length > 0) printLines(formatTable([TITLES.map(say), ...rows]));
  else
    printNote(
      say({
        en: 'There are no queues. `yakan queue add` adds one.',
        ja: 'キューはありません。`yakan queue add` で追加できます。',
      }),
    );
}

function settingsOf(name: string, options: QueueOptions, before?: SlurmTarget): Settings {
  const { maxJobs, maxRunning, agent } = options;
  return {
    name,
    maxJobs,
    maxRunning: maxRunning === 'none' ? null : maxRunning,
    members: agent?.map((member) => {
      const [, agent = member, priority] = /^(.+):(\d+)$/.exec(member) ?? [];
      return { agent, priority: priority === undefined ? undefined : Number(priority) };
    }),
    slurm: slurmOf(options, before),
  };
}

function slurmOf({ slurm, slurmFolder, sbatch }: QueueOptions, before?: SlurmTarget): Settings['slurm'] {
  if (slurmFolder === undefined && sbatch === undefined && typeof slurm !== 'string')
    return slurm === false ? null : undefined;
  const partition = slurm ?? before?.partition;
  if (typeof partition === 'string')
    return {
      partition,
      folder: slurmFolder ?? before?.folder,
      options: [...(sbatch ?? before?.options ?? [])],
    };
  throw new YakanError('bad-argument', {
    en: 'The options --slurm-folder and --sbatch need --slurm.',
    ja: 'オプション --slurm-folder と --sbatch は --slurm と一緒に指定してください。',
  });
}
