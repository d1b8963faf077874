import type { ColumnType, Generated, Kysely } from 'kysely';

/** Read as parsed JSON. What it holds is the server's business. */
type Json = ColumnType<unknown, string, string>;

interface OfService {
  service: string;
}

/** The tables of migrations/, for typed queries. Those of the ledger are in ledger/records.ts. */
export interface Schema {
  services: {
    name: string;
    epoch: Generated<number>;
    control: ColumnType<unknown, never, string>;
    term: string | null;
  };
  homes: { id: string; serial: Generated<number>; services: readonly string[]; body: Json };
  definitions: OfService & { id: string; body: Json };
  units: OfService & { path: string; definition_id: string; updated_at: Generated<Date> };
  registrations: OfService & { path: string; body: Json };
  occurrence_records: OfService & { path: string; body: Json };
  releases: OfService & { path: string; definition_id: string | null; body: Json };
  runs: OfService & {
    exec_id: string;
    path: string;
    status: string;
    definition_id: string | null;
    body: Json;
  };
  unit_runs: OfService & { exec_id: string; path: string; body: Json };
  dispatches: OfService & { attempt_id: string; body: Json };
  queued_jobs: OfService & { key: string; body: Json };
  timers: OfService & { key: string; body: Json };
  connector_calls: OfService & { key: string; body: Json };
  service_messages: OfService & { id: Generated<number>; body: Json };
  outputs: OfService & {
    attempt_id: string;
    exec_id: string;
    dropped: Generated<boolean>;
    stdout_bytes: number | null;
    stderr_bytes: number | null;
  };
  request_keys: OfService & { user_name: string; key: string; at: Date; fingerprint: string; outcome: Json };
  unit_statistics: OfService & { path: string; normal_ends: number; total_ms: number };
  scheduler_log: OfService & {
    id: Generated<number>;
    at: Date;
    occasion: string;
    path: string | null;
    execution_day: string | null;
    body: Json;
  };
  event_counter: { last_serial: number };
  events: { serial: number; event_id: number; arrived_at: Date; key: string | null; body: Json };
  agent_hosts: { name: string; body: Json };
  agent_pools: { name: string; body: Json };
  execution_agents: { name: string; body: Json };
  users: { name: string; password_hash: string; created_at: Date };
  user_levels: { user_name: string; resource_group: string; level: string };
  user_tokens: {
    id: string;
    user_name: string;
    hash: string;
    from_sign_in: boolean;
    label: string | null;
    created_at: Date;
    expires_at: Date | null;
  };
  console_sessions: {
    hash: string;
    kind: 'link' | 'from-link' | 'from-password';
    token_id: string | null;
    os_user: string | null;
    jp1_user: string | null;
    expires_at: Date;
  };
  queues: { name: string; body: Json };
  action_state: { version: number; configuration: Json; last_serial: number; memory: Json };
  action_results: OfService & {
    id: Generated<number>;
    rule_key: string;
    event_serial: number;
    name: string;
    status: string;
    at: Date;
    due_at: Date | null;
    delay_at: Date | null;
    delayed: Generated<boolean>;
    body: Json;
  };
  troubles: OfService & { kind: string; key: string; body: Json };
  audit: OfService & {
    id: Generated<number>;
    at: Date;
    user_name: string;
    operation: string;
    target: string | null;
    details: Json;
    scope: ColumnType<unknown, string | undefined, never>;
  };
}

export type Database = Kysely<Schema>;
