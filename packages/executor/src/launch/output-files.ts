import type { OutputFile } from '@yakan/core-model';
import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import { withFile } from '../failure.ts';
import type { Files } from '../files/files.ts';
import { checkWritable } from '../files/input-files.ts';
import type { KeptOutput } from '../output/kept-output.ts';
import type { CopySource } from '../output/output-copy.ts';

const KEYS = { stdout: 'so', stderr: 'se' } as const;

/** These mean the job's own streams, and something else to the agent. */
const OWN_STREAM = /^\/(dev\/(stdout|stderr|fd\/[12])|proc\/self\/fd\/[12])$/;

/** A file of `so` or `se`. The job always appends, so two streams in one file never overwrite each other. */
export interface Output extends OutputFile {
  readonly stream: OutputStream;
  /** A user's ordinary file, and not a device, a FIFO or the kept output. */
  readonly regular: boolean;
}

/** Changes nothing on disk. */
export async function checkOutputFile(
  files: Files,
  stream: OutputStream,
  file: OutputFile,
  kept: KeptOutput,
): Promise<Output> {
  const { path } = file;
  if (path === kept.stdout || OWN_STREAM.test(path)) return { ...file, stream, regular: false };
  const regular = await withFile(KEYS[stream], path, () => checkWritable(files, path));
  return { ...file, stream, regular };
}

/** Creates the files that are missing, and tells where this attempt's part of each will begin. */
export async function createOutputFiles(files: Files, outputs: readonly Output[]): Promise<CopySource[]> {
  const created = [];
  for (const output of outputs.filter(({ regular }) => regular)) {
    const { stream, path } = output;
    const { device, inode, size } = await withFile(KEYS[stream], path, () => files.create(path));
    created.push({ ...output, identity: `${device} ${inode}`, inode, size });
  }
  const emptied = new Set(created.filter(({ append }) => !append).map(({ identity }) => identity));
  return created.map(({ stream, path, identity, inode, size }) => ({
    stream,
    path,
    inode,
    offset: emptied.has(identity) ? 0 : size,
  }));
}

export async function emptyOutputFiles(files: Files, outputs: readonly Output[]): Promise<void> {
  for (const { stream, path, append, regular } of outputs) {
    if (regular && !append) await withFile(KEYS[stream], path, () => files.truncate(path));
  }
}
