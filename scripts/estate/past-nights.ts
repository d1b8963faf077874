// Plays the nights before the demo on a real manager, whose clock is moved by hand. The agent is played too:
// it runs each job's script without its pauses, and reports the time that the job would have taken.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { DAY_MS, leafName, MINUTE_MS } from '../../packages/core-model/src/index.ts';
import {
  AGENT_POLL_ROUTE,
  AGENT_REPORT_ROUTE,
  type Assignment,
  outputFileName,
  type PollResponse,
  type ProcessTask,
} from '../../packages/protocol/src/agent/protocol.ts';
import type { Client } from '../../packages/service/src/client/client.ts';
import type { ManualClock } from '../../test/support/manual-clock.ts';

export interface Stage {
  readonly url: string;
  readonly agentToken: string;
  readonly outputDir: string;
  readonly client: Client;
  readonly clock: ManualClock;
}

/** By job, the nights on which it has trouble. 0 is the last one. */
const TROUBLE: Record<string, number[]> = { 入金消込: [0, 4], 差異検査: [0, 2, 3] };
/** By job, how many times its usual time it takes on a night. */
const SLOWNESS: Record<string, (night: number) => number> = {
  受注取込: (night) => (night === 0 ? 8 : 1),
  'fact-sales': (night) => 1.3 - night * 0.05,
};
const ROUND_MS = 30 * MINUTE_MS;

export async function playUntil(stage: Stage, end: number): Promise<void> {
  const { clock } = stage;
  const holding = new Map<
    string,
    { startedAt: number; endedAt: number; outcome: object; launched: object }
  >();
  const troubled = new Set<string>();
  let dueAt = 0;
  for (;;) {
    const now: number = clock.now();
    const night = Math.round((end - now) / DAY_MS - 0.2);
    const ended = [...holding].filter(([, { endedAt }]) => endedAt <= now);
    for (const [id] of ended) holding.delete(id);
    const reports = ended.map(([attemptId, result]) => ({ kind: 'ended', attemptId, ...result }));
    if (reports.length > 0) await post(stage, AGENT_REPORT_ROUTE, { reports });
    if (now >= dueAt) dueAt = await operate(stage, night > 0);

    const poll = { holding: [...holding.keys()], killing: [] };
    for (const assignment of (await post<PollResponse>(stage, AGENT_POLL_ROUTE, poll)).assignments) {
      const { takesMs, code, launched } = pretend(stage, assignment, night, troubled);
      holding.set(assignment.attemptId, {
        startedAt: now,
        endedAt: now + takesMs,
        outcome: { kind: 'exited', code },
        launched,
      });
    }

    const next = Math.min(dueAt, ...[...holding.values()].map(({ endedAt }) => endedAt));
    // What is not over by now was never reported as started, so the real agent starts it.
    if (next >= end) return;
    clock.set(next);
  }
}

/** The night shift releases what is held and reruns what has failed. Gives the time to look again. */
async function operate({ client, clock }: Stage, isOnDuty: boolean): Promise<number> {
  const limits = {
    failed: isOnDuty ? 5 : 0,
    held: isOnDuty ? 5 : 0,
    late: 0,
    running: 0,
    waiting: 0,
    next: 1,
    done: 0,
  };
  const { groups } = await client.call('console/tonight', { limits });
  for (const { execId, path } of groups.failed.runs)
    await client.call('runs/rerun', { unit: path, generation: { execId } });
  for (const { execId, path, progress } of groups.held.runs) {
    const unit = progress?.focus?.path ?? path;
    await client.call('plans/change', { unit, generation: { execId }, change: { hold: false } });
  }
  const isBusy = groups.running.count + groups.late.count + groups.held.count + groups.failed.count > 0;
  return Math.min(
    Date.parse(groups.next.runs[0]?.scheduledAt ?? ''),
    isBusy ? clock.now() + ROUND_MS : Infinity,
  );
}

const outputs = new Map<string, ReturnType<typeof spawnSync>>();

function pretend(
  { outputDir }: Stage,
  { attemptId, task }: Assignment,
  night: number,
  troubled: Set<string>,
) {
  const { command, variables, macros } = task as ProcessTask;
  const path = variables['AJSJOBNAME'] ?? '';
  const name = leafName(path);
  const hasTrouble = (TROUBLE[name]?.includes(night) ?? false) && !troubled.has(path + night);
  troubled.add(path + night);

  const env = { PATH: process.env['PATH'], ...variables, PRETEND: '1', TROUBLE: hasTrouble ? '1' : '' };
  const result =
    outputs.get(path + hasTrouble) ??
    spawnSync('/bin/sh', [command.script ?? '', command.parameters ?? ''], { cwd: macros['AJS2DIR'], env });
  outputs.set(path + hasTrouble, result);
  mkdirSync(outputDir, { recursive: true });
  for (const stream of ['stdout', 'stderr'] as const)
    if (result[stream].length > 0)
      writeFileSync(join(outputDir, outputFileName(attemptId, stream)), result[stream]);

  const jitter =
    0.9 +
    (createHash('sha256')
      .update(path + night)
      .digest()
      .readUInt8() /
      255) *
      0.2;
  const takesMs = Math.round(Number(command.parameters) * 1000 * jitter * (SLOWNESS[name]?.(night) ?? 1));
  const launched = {
    command: `${command.script} ${command.parameters}`,
    user: userInfo().username,
    folder: macros['AJS2DIR'],
  };
  return { takesMs, code: result.status ?? 1, launched };
}

async function post<Answer>({ url, agentToken }: Stage, route: string, body: object): Promise<Answer> {
  const headers = { authorization: `Bearer ${agentToken}`, 'content-type': 'application/json' };
  const response = await fetch(url + route, { method: 'POST', headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
  return (await response.json()) as Answer;
}
