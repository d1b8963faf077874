import { YakanError } from '@yakan/core-model';
import { type AgentTask, agentTaskSchema } from '@yakan/protocol/agent/schemas/tasks.ts';
import { z } from 'zod';
import { BUILT_IN_TYPES } from '../jobs/built-in-types.ts';

const builtIns = Object.values(BUILT_IN_TYPES).map(({ schema }) => schema);
type Schema = (typeof builtIns)[number];
const taskSchema = agentTaskSchema(z.discriminatedUnion('kind', builtIns as [Schema, ...Schema[]]));

export function parseTask(task: unknown): AgentTask {
  const parsed = taskSchema.safeParse(task);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`).join('; ');
  throw new YakanError('bad-argument', {
    en: `The agent does not understand this job (${faults}). Check that it is as new as the manager.`,
    ja: `エージェントがこのジョブを解釈できません (${faults})。マネージャーと同じバージョンか確認してください。`,
  });
}
