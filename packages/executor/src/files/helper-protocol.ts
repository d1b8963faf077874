/** What the agent and a file helper say to each other. */
import type { FileFacts, Files } from './files.ts';

/** The IDs that a process takes to become an OS user. */
export interface Identity {
  readonly uid: number;
  readonly gid: number;
  readonly groups: readonly number[];
}

/** `Files`, with open files known by number. */
export interface FileHelperCalls extends Omit<Files, 'open'> {
  open(path: string): Promise<number>;
  statOpen(file: number): Promise<FileFacts>;
  realpathOpen(file: number): Promise<string>;
  read(file: number, position: number, length: number): Promise<Buffer>;
  close(file: number): Promise<void>;
}

export interface FileHelperRequest {
  readonly id: number;
  readonly call: keyof FileHelperCalls;
  readonly parameters: readonly unknown[];
}

export interface FileHelperReply {
  readonly id: number;
  readonly value?: unknown;
  readonly error?: { readonly code?: string; readonly message: string };
}
