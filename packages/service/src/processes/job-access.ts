/**
 * A folder tells commands inside jobs where their manager is. It holds no secret.
 * Only root runs jobs as other users, and those cannot look into its home, so the folders of root are under /run.
 */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { writeAtomicallySync } from '@yakan/system/files/atomic-write.ts';
import { readLine, replaceFile } from '@yakan/system/files/state-files.ts';
import type { JobNotice } from '../client/manager-address.ts';
import type { Home } from '../home/home.ts';
import { commandNames, commandScript } from '../home/package-root.ts';
import { commandsDir } from '../home/prepare-home.ts';

const PUBLIC_FOLDERS = '/run/yakan-jobs';
const NOTICE = 'manager.json';

export class JobAccess {
  private readonly dir: string;
  private readonly isPublic = mayUsePublicFolders();

  /** One home may both have a manager and serve one elsewhere. */
  constructor(
    private readonly home: Home,
    manager: 'local' | 'remote',
  ) {
    const key = createHash('sha256').update(home.dir).digest('hex').slice(0, 16);
    this.dir = this.isPublic
      ? join(PUBLIC_FOLDERS, `${key}-${manager}`)
      : join(home.runDir, `${manager}-jobs`);
  }

  /** Running jobs read it anew for each command, so they follow a manager that comes back on another port. */
  announce(address: Omit<JobNotice, 'home'>): void {
    const file = join(this.folder(), NOTICE);
    replaceFile(file, JSON.stringify({ home: this.home.dir, ...address } satisfies JobNotice), {
      mode: 0o644,
      flush: false,
    });
    fs.chmodSync(file, 0o644);
  }

  /** Adds to the environment of jobs what leads their commands to the manager. */
  addTo(environment: Readonly<Record<string, string>>): Record<string, string> {
    const extended = { ...environment, YAKAN_JOB_MANAGER: join(this.dir, NOTICE) };
    if (!this.isPublic) return extended;
    removeAbandonedFolders();
    // Links and not scripts, since /run is often mounted noexec. The commands' `node` shadows no other.
    const commands = this.links(
      'bin',
      commandNames().map((name) => [name, commandScript(name)]),
    );
    const node = this.links('node', [['node', process.execPath]]);
    const own = commandsDir(this.home);
    const others = (environment['PATH'] ?? '').split(delimiter).filter((dir) => dir !== own && dir !== '');
    return { ...extended, PATH: [own, commands, ...others, node].join(delimiter) };
  }

  remove(): void {
    fs.rmSync(this.dir, { recursive: true, force: true });
  }

  private links(name: string, targets: readonly (readonly [string, string])[]): string {
    const dir = this.folder(name);
    for (const [link, target] of targets)
      writeAtomicallySync(join(dir, link), (draft) => {
        fs.rmSync(draft, { force: true });
        fs.symlinkSync(target, draft);
      });
    return dir;
  }

  private folder(name = ''): string {
    const dir = join(this.dir, name);
    fs.mkdirSync(dir, { recursive: true });
    // Whatever the umask is.
    if (this.isPublic) for (const each of [PUBLIC_FOLDERS, this.dir, dir]) fs.chmodSync(each, 0o755);
    return dir;
  }
}

function mayUsePublicFolders(): boolean {
  try {
    fs.accessSync(dirname(PUBLIC_FOLDERS), fs.constants.W_OK);
    return process.geteuid?.() === 0;
  } catch {
    return false;
  }
}

/** Such a folder outlasts its service, as jobs do, but not its home. */
function removeAbandonedFolders(): void {
  for (const name of fs.existsSync(PUBLIC_FOLDERS) ? fs.readdirSync(PUBLIC_FOLDERS) : []) {
    const notice = readLine(join(PUBLIC_FOLDERS, name, NOTICE));
    if (notice && !fs.existsSync((JSON.parse(notice) as JobNotice).home))
      fs.rmSync(join(PUBLIC_FOLDERS, name), { recursive: true, force: true });
  }
}
