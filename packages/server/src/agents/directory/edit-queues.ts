import { LOCAL_AGENT, YakanError } from '@yakan/core-model';
import { requireAgent } from './edit-agents.ts';
import type { Directory, Queue } from './records.ts';

export interface QueueSettings extends Partial<Omit<Queue, 'slurm'>> {
  readonly name: string;
  /** `null` gives the jobs back to the agents. */
  readonly slurm?: Queue['slurm'] | null;
}

const NEW_QUEUE: Omit<Queue, 'name'> = {
  maxJobs: 1000,
  maxRunning: null,
  members: [{ agent: LOCAL_AGENT, priority: 16 }],
  entrance: 'open',
  exit: 'open',
};

export function requireQueue({ queues }: Directory, name: string): Queue {
  const queue = queues.get(name);
  if (queue) return queue;
  throw new YakanError(
    'queue-not-found',
    { en: `There is no queue "${name}".`, ja: `キュー "${name}" はありません。` },
    { en: '`yakan queue list` lists them.', ja: '`yakan queue list` で一覧を表示できます。' },
  );
}

export function addQueue(directory: Directory, settings: QueueSettings): Directory {
  const { name } = settings;
  if (!directory.queues.has(name)) return withQueue(directory, { ...NEW_QUEUE, name }, settings);
  throw new YakanError(
    'queue-exists',
    { en: `The queue "${name}" already exists.`, ja: `キュー "${name}" はすでに存在します。` },
    {
      en: 'Change it with `yakan queue change`.',
      ja: '変更するには `yakan queue change` を使用してください。',
    },
  );
}

export function changeQueue(directory: Directory, settings: QueueSettings): Directory {
  return withQueue(directory, requireQueue(directory, settings.name), settings);
}

export function removeQueue(directory: Directory, name: string): Directory {
  const queues = new Map(directory.queues);
  queues.delete(requireQueue(directory, name).name);
  return { ...directory, queues };
}

function withQueue(directory: Directory, before: Queue, settings: QueueSettings): Directory {
  for (const { agent } of settings.members ?? []) requireAgent(directory, 'agent', agent);
  const { slurm, ...queue } = { ...before, ...settings };
  const queues = new Map(directory.queues).set(queue.name, { ...queue, slurm: slurm ?? undefined });
  return { ...directory, queues };
}
