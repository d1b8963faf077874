export { startAgent, type Agent, type AgentOptions } from './agent.ts';
export { SourceReader } from './transfer/source-reader.ts';
export type { LogTraps, TrapStatus } from './watches/traps/log-traps.ts';
export { whyNoHostRuns } from './precheck/task-fault.ts';
export { measureDisks } from './disks.ts';
