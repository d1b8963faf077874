import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { job, OWNER } from '../agent.fixture.ts';
import { describeAsRoot, usePrograms } from '../programs.fixture.ts';
import { SourceReader } from './source-reader.ts';

const programsDir = usePrograms();
const ANN = { ...OWNER, name: 'ann', isServiceOwner: false };

let dir: string;
let reader: SourceReader;
beforeEach(() => {
  dir = fs.mkdtempSync(join(tmpdir(), 'yakan-sources-'));
  for (const folder of ['home', 'shared', 'shared-not']) {
    fs.mkdirSync(join(dir, folder));
    fs.writeFileSync(join(dir, folder, 'file'), folder, { mode: 0o644 });
  }
  reader = new SourceReader({
    homeDir: join(dir, 'home'),
    transferDir: join(dir, 'shared'),
    mappingFile: join(dir, 'home', 'user-mapping'),
    programsDir,
    variables: { TOP: dir },
  });
});
afterEach(() => {
  reader.close();
  fs.rmSync(dir, { recursive: true });
});

async function read(source: string, user = OWNER) {
  const task = job('true', {
    user,
    macros: { AJS2F: 'file' },
    transfers: [{ number: 1, source, keep: false }],
  });
  const answer = await reader.read(task, 1, 0);
  return answer.kind === 'piece' ? atob(answer.base64) : answer.reason.en;
}

it('gives the owner any regular file within the limit, but none of the home', async () => {
  fs.symlinkSync(join(dir, 'home', 'file'), join(dir, 'shared', 'link'));
  fs.writeFileSync(join(dir, 'sparse'), '');
  fs.truncateSync(join(dir, 'sparse'), 2 * 1024 ** 3 + 1);
  expect(await read('$TOP$/shared-not/?AJS2F?')).toBe('shared-not');
  expect(await read('$TOP$/home/file')).toContain('never transferred');
  expect(await read('$TOP$/shared/link')).toContain('never transferred');
  expect(await read('$TOP$/shared')).toContain('not a regular file');
  expect(await read('$TOP$/sparse')).toContain('the limit is 2 GiB');
  expect(await read('file')).toContain('full path');
});

it('gives a user without a mapping only what really lies in the transfer folder', async () => {
  fs.symlinkSync(join(dir, 'shared-not', 'file'), join(dir, 'shared', 'link'));
  expect(await read('$TOP$/shared/file', ANN)).toBe('shared');
  for (const path of ['shared-not/file', 'shared/../shared-not/file', 'shared/link', 'missing'])
    expect(await read(`$TOP$/${path}`, ANN)).toContain('not a file in YAKAN_TRANSFER_DIR');
});

describeAsRoot('a mapped user', () => {
  it('reads with the rights of the OS user', async () => {
    fs.chmodSync(dir, 0o755);
    fs.writeFileSync(join(dir, 'home', 'user-mapping'), 'ann:*:daemon\n', { mode: 0o600 });
    expect(await read('$TOP$/shared-not/file', ANN)).toBe('shared-not');
    expect(await read('$TOP$/home/file', ANN)).toContain('never transferred');
    fs.chmodSync(join(dir, 'shared-not', 'file'), 0o600);
    expect(await read('$TOP$/shared-not/file', ANN)).toContain('EACCES');
  });
});
