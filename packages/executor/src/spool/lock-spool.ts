import { closeSync, constants, openSync } from 'node:fs';
import { join } from 'node:path';
import { systemErrorCode, YakanError } from '@yakan/core-model';
import { execa } from 'execa';
import { systemTool } from '../system-tool.ts';
import { PRIVATE_FILE_MODE } from './private-folder.ts';

/** The BSD flag that takes the lock while opening. Node passes it on, but has no name for it. */
const O_EXLOCK = 0x20;
const FLOCK_CONFLICT = 1;

/**
 * Takes the kernel's lock on the spool, which goes with the agent however it dies and holds across
 * containers. Returns the function that releases it.
 */
export async function lockSpool(folder: string): Promise<() => void> {
  const path = lockPath(folder);
  const descriptor = process.platform === 'linux' ? await lockWithTool(path) : lockWhileOpening(path);
  if (descriptor !== undefined) return () => closeSync(descriptor);
  throw new YakanError(
    'wrong-state',
    {
      en: `Another agent is using the spool ${folder}.`,
      ja: `スプール ${folder} は別のエージェントが使用しています。`,
    },
    {
      en: 'Stop that agent, or give this one a home of its own.',
      ja: 'そのエージェントを停止するか、別のホームを指定してください。',
    },
  );
}

export function lockPath(folder: string): string {
  return join(folder, 'lock');
}

/** The lock belongs to the open file, so it stays ours when `flock` has ended. */
async function lockWithTool(path: string): Promise<number | undefined> {
  const flock = systemTool('flock');
  const descriptor = openSync(path, 'a+', PRIVATE_FILE_MODE);
  // execa takes any descriptor, though its types stop at 9.
  const result = await execa(flock, ['-n', '0'], { stdin: descriptor as 0, reject: false, cleanup: false });
  if (!result.failed) return descriptor;
  closeSync(descriptor);
  if (result.exitCode === FLOCK_CONFLICT && result.stderr === '') return undefined;
  throw new YakanError('bad-file', {
    en: `Cannot lock ${path}: ${result.stderr}`,
    ja: `${path} をロックできません: ${result.stderr}`,
  });
}

function lockWhileOpening(path: string): number | undefined {
  try {
    const flags = constants.O_RDWR | constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK;
    return openSync(path, flags, PRIVATE_FILE_MODE);
  } catch (error) {
    if (systemErrorCode(error) === 'EAGAIN') return undefined;
    throw error;
  }
}
