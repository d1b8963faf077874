import * as fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { YakanError } from '@yakan/core-model';
import type { Secrets } from '@yakan/server';
import { writeAtomicallySync } from '@yakan/system/files/atomic-write.ts';
import type { Home } from '../home/home.ts';
import { ASIDE_SUFFIX, decryptFiles, ENCRYPTED_SUFFIX } from '../secrets/secret-files.ts';
import { MANAGER_SETTINGS } from '../settings/parts/manager.ts';
import type { FilePart } from './backup-format.ts';
import { filesAt, settingNames } from './home-files.ts';

const DATABASE_LINE = new RegExp(
  `^(?:\xef\xbb\xbf)?([ \\t]*${MANAGER_SETTINGS.databaseUrl.name}[ \\t]*=)`,
  'gm',
);

/** The files of a backup, kept aside until its database has been loaded too. */
export class StagedFiles {
  private readonly dir: string;
  private readonly outputName: string;
  private current = '';

  constructor(private readonly home: Home) {
    this.dir = join(home.runDir, 'restoring');
    this.outputName = basename(home.outputDir);
    this.discard();
  }

  take(part: FilePart): void {
    if (part.kind === 'bytes') return fs.appendFileSync(this.current, Buffer.from(part.base64, 'base64'));
    const names = part.path.split('/');
    const known = settingNames(this.home).flatMap((name) => [name, name + ENCRYPTED_SUFFIX]);
    if (![...known, this.outputName].includes(names[0] ?? '') || names.includes('..')) {
      throw new YakanError('bad-file', {
        en: `The backup holds ${part.path}, which is no file of a home.`,
        ja: `バックアップに、ホームのファイルではない ${part.path} が含まれています。`,
      });
    }
    this.current = join(this.dir, part.path);
    fs.mkdirSync(dirname(this.current), { recursive: true, mode: 0o700 });
    fs.writeFileSync(this.current, '', { mode: 0o600 });
  }

  /** Gives the names of the files and settings for which there is no key. They are installed as they are. */
  decrypt(secrets: Secrets): string[] {
    return decryptFiles(this.home, this.dir, secrets).locked;
  }

  /**
   * Adds what the home lacks and replaces nothing, so it is safe to repeat. A settings file that differs
   * from the home's is put beside it; those are returned.
   */
  async install(): Promise<string[]> {
    const beside: string[] = [];
    for await (const { file } of filesAt(this.dir)) {
      const path = relative(this.dir, file);
      const target = join(this.home.dir, path);
      fs.mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
      if (path.startsWith(`${this.outputName}/`)) {
        if (!fs.existsSync(target)) moveFile(file, target);
        continue;
      }
      // Latin-1 keeps every byte, whatever the encoding.
      let text = fs.readFileSync(file, 'latin1');
      const present = fs.existsSync(target);
      if (present && fs.readFileSync(target, 'latin1') === text) continue;
      // It would lead the restored service back to the database that the backup was taken from.
      if (target === this.home.configFile) text = text.replace(DATABASE_LINE, '# $1');
      fs.writeFileSync(file, text, { encoding: 'latin1', flush: true });
      const place = present ? target + ASIDE_SUFFIX : target;
      moveFile(file, place);
      if (present) beside.push(place);
    }
    return beside.sort();
  }

  discard(): void {
    fs.rmSync(this.dir, { recursive: true, force: true });
  }
}

/** Job output may be on a disk of its own. */
function moveFile(from: string, to: string): void {
  if (fs.statSync(from).dev === fs.statSync(dirname(to)).dev) fs.renameSync(from, to);
  else writeAtomicallySync(to, (draft) => fs.copyFileSync(from, draft), `${to}.partial`);
}
