import { macroNames, type Message, type UnitPath, whyNotRunnable } from '@yakan/core-model';
import type { PrecheckFault, Task } from '@yakan/protocol/agent/protocol.ts';
import type { Examination } from '@yakan/scheduler';
import type { WithAgents } from '../../agents/agents.ts';
import type { Manager } from '../../manager.ts';
import { type CheckItem, type Finding, HOST_ITEMS } from './findings.ts';
import { reachOf } from './hosts-of.ts';

/** Few enough for a slow host to answer in time. */
const TASKS_AT_ONCE = 100;

const NOT_CONNECTED: Message = { en: 'its agent is not connected', ja: 'エージェントが接続していません' };
const NO_HOST: Message = { en: 'its destination has no host just now', ja: '宛先に現在ホストがありません' };
const BY_MACRO: Message = {
  en: 'a macro variable says where it runs, and has its value only in a run',
  ja: '実行先がマクロ変数で指定されており、値は実行時に決まります',
};

interface Job {
  readonly path: UnitPath;
  readonly type: string;
  readonly task: Task;
}

/** What the directory of agents and the hosts themselves say of the jobs. Each host that a job may go to is asked. */
export async function hostFindings(
  manager: Manager & WithAgents,
  units: readonly Examination[],
  items: ReadonlySet<CheckItem>,
  signal: AbortSignal,
): Promise<Finding[]> {
  const { agents, rules } = manager;
  const state = agents.placementState();
  const hostItem = HOST_ITEMS.find((item) => items.has(item));
  const asksOfFiles = items.has('detail') || items.has('permission');
  const findings: Finding[] = [];
  const add = (
    { path, type }: Job,
    item: CheckItem | undefined,
    result: Finding['result'],
    message: Message,
    host?: string,
  ): void => {
    if (item && items.has(item)) findings.push({ path, type, item, result, host, message });
  };
  // A fault that was not asked about has still kept the host from looking at what was.
  const addFault = (job: Job, item: CheckItem | 'undecided', message: Message, host?: string): void => {
    if (item !== 'undecided' && items.has(item)) add(job, item, 'error', message, host);
    else if (asksOfFiles || (item !== 'detail' && item !== 'permission'))
      add(job, hostItem, 'not-checked', message, host);
  };

  const byHost = new Map<string, Job[]>();
  for (const { path, unit, work, peer } of units) {
    if (!work || work.destination.kind === 'events' || whyNotRunnable(unit)) continue;
    const job = { path, type: unit.type, task: work.task };
    const byMacro = macroNames(JSON.stringify(work.destination)).length > 0 ? BY_MACRO : undefined;
    const doubt = peer === undefined ? byMacro : onPeer(peer);
    if (doubt) {
      add(job, hostItem ?? (items.has('agent') ? 'agent' : 'restriction'), 'not-checked', doubt);
      continue;
    }
    const { hosts, unknown, restricted } = reachOf(work.destination, state, rules.hostName);
    if (restricted) add(job, 'restriction', 'error', restricted);
    if (unknown) addFault(job, 'agent', unknown);
    else if (hosts.length === 0) addFault(job, 'undecided', NO_HOST);
    for (const host of hosts) {
      const jobs = byHost.get(host) ?? [];
      byHost.set(host, jobs);
      jobs.push(job);
    }
  }
  if (!hostItem) return findings;

  await Promise.all(
    [...byHost].map(async ([host, jobs]) => {
      const faults = await askHost(
        manager,
        host,
        jobs.map(({ task }) => task),
        signal,
      );
      for (const [index, job] of jobs.entries()) {
        for (const fault of [faults[index], await sourceFault(manager, job.task)])
          if (fault) addFault(job, fault.kind, fault.reason, host);
      }
    }),
  );
  return findings;
}

async function askHost(
  { agents: { connections } }: Manager & WithAgents,
  host: string,
  tasks: readonly Task[],
  signal: AbortSignal,
): Promise<(PrecheckFault | null)[]> {
  const faults: (PrecheckFault | null)[] = [];
  while (faults.length < tasks.length) {
    const some = tasks.slice(faults.length, faults.length + TASKS_AT_ONCE);
    const result = connections.isConnected(host)
      ? await connections.prechecks.ask(host, some, signal)
      : NOT_CONNECTED;
    if ('en' in result)
      return [
        ...faults,
        ...tasks.slice(faults.length).map(() => ({ kind: 'undecided', reason: result }) as const),
      ];
    faults.push(...result);
  }
  return faults;
}

/** Transfer files are the manager's to read. */
async function sourceFault({ agents }: Manager & WithAgents, task: Task): Promise<PrecheckFault | undefined> {
  if (task.kind !== 'process') return undefined;
  for (const { number, source } of task.transfers ?? []) {
    const answer = await agents.transferSources.read(task, number, 0);
    if (answer.kind === 'refused')
      return {
        kind: macroNames(source).length > 0 ? 'undecided' : 'detail',
        reason: answer.reason,
      };
  }
  return undefined;
}

function onPeer(peer: string): Message {
  return {
    en: `it runs on the manager "${peer}", whose agents only that manager can check`,
    ja: `マネージャー "${peer}" で実行されるため、このマネージャーからはチェックできません`,
  };
}
