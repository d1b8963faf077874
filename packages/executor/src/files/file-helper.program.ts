/**
 * A file helper: a process that becomes one OS user for good, and then opens and tests files for the agent.
 * It is started as root, so Node and this program may lie where that user cannot look.
 */
import { errorText, systemErrorCode } from '@yakan/core-model';
import { OWN_FILES, type OpenFile } from './files.ts';
import type { FileHelperCalls, FileHelperReply, FileHelperRequest, Identity } from './helper-protocol.ts';

const openFiles = new Map<number, OpenFile>();
let lastFile = 0;

const CALLS: FileHelperCalls = {
  ...OWN_FILES,
  async open(path) {
    const file = await OWN_FILES.open(path);
    openFiles.set(++lastFile, file);
    return lastFile;
  },
  statOpen: (file) => opened(file).stat(),
  realpathOpen: (file) => opened(file).realpath(),
  read: (file, position, length) => opened(file).read(position, length),
  close: (file) =>
    opened(file)
      .close()
      .finally(() => openFiles.delete(file)),
};

function opened(file: number): OpenFile {
  const found = openFiles.get(file);
  if (found === undefined) throw new Error(`File ${file} is not open.`);
  return found;
}

function become({ uid, gid, groups }: Identity): void {
  process.setgroups?.([...groups]);
  process.setgid?.(gid);
  process.setuid?.(uid);
  if (process.geteuid?.() !== uid) throw new Error('The user ID did not change.');
}

async function answer(
  { id, call, parameters }: FileHelperRequest,
  refusal?: Error,
): Promise<FileHelperReply> {
  try {
    if (refusal !== undefined) throw refusal;
    return { id, value: await Reflect.apply(CALLS[call].bind(CALLS), undefined, parameters) };
  } catch (error) {
    const code = systemErrorCode(error);
    return { id, error: { message: errorText(error), ...(code !== undefined && { code }) } };
  }
}

function serve(identity: Identity): void {
  // The user may signal this process, and Node's own answer to SIGUSR1 is to open a debugger port.
  process.on('SIGUSR1', () => undefined);
  let refusal: Error | undefined;
  try {
    become(identity);
  } catch (error) {
    refusal = new Error(`the agent cannot take the user ID ${identity.uid}: ${errorText(error)}`);
  }
  process.on('message', (request: FileHelperRequest) => {
    void answer(request, refusal).then((reply) => process.send?.(reply, () => undefined));
  });
  // Not `exit`, which would wait for a call that hangs on a dead network mount.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
}

serve(JSON.parse(process.argv[2] ?? '') as Identity);
