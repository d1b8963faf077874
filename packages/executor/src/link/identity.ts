import { createHash, randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { hostname } from 'node:os';
import type { AgentIdentity } from '@yakan/protocol/agent/protocol.ts';
import { lockPath } from '../spool/lock-spool.ts';

/** A spool is known by what a copy does not share: the inode of its lock, which is never written, and the host's name. */
export function agentIdentity(spoolDir: string): AgentIdentity {
  const { ino, mtimeNs } = statSync(lockPath(spoolDir), { bigint: true });
  const spool = createHash('sha256').update(`${hostname()} ${ino} ${mtimeNs}`).digest('base64url');
  return { process: randomUUID(), spool };
}
