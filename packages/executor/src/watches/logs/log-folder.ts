import { systemErrorCode } from '@yakan/core-model';
import type { FileFacts, Files, OpenFile } from '../../files/files.ts';
import { birthOf, identityOf, unlessAbsent } from '../files/file-survey.ts';
import { splitPath } from '../files/watched-path.ts';
import { type GenerationName, generationName, uncompressedName } from './generation-names.ts';
import { openGeneration } from './open-generation.ts';

export interface Generation extends GenerationName {
  readonly path: string;
  readonly facts: FileFacts;
  readonly identity: string;
  readonly isCompressed: boolean;
}

/** The folder is away, or in the middle of a rotation, so nothing may be concluded from what it seems to hold. */
export class FolderUnsteady extends Error {}

/** The files beside a log. No other folder is searched for its generations. */
export class LogFolder {
  private readonly folder: string;
  private readonly name: string;

  constructor(
    private readonly files: Files,
    readonly log: string,
    /** Those that are watched in their own right are no generations. */
    private readonly watched: readonly string[],
  ) {
    ({ folder: this.folder, name: this.name } = splitPath(log));
  }

  /** Where the file with this identity lies, under whatever name. */
  async pathOf(identity: string): Promise<string | undefined> {
    const names = await this.names();
    // The likely names come first, since a folder may hold thousands of others.
    const likely = new Set(names.filter((name) => generationName(this.name, name)));
    for (const name of [...likely, ...names.filter((name) => !likely.has(name))]) {
      const facts = await this.files.stat(this.folder + name).catch(() => undefined);
      if (facts?.kind === 'file' && identityOf(facts) === identity) return this.folder + name;
    }
    return undefined;
  }

  /** The files that may be generations by their names, oldest first. */
  async generations(): Promise<Generation[]> {
    const names = await this.names();
    const found: Generation[] = [];
    for (const name of names) {
      const kinship = generationName(this.name, name);
      if (!kinship) continue;
      const [path, plain] = [this.folder + name, uncompressedName(name)];
      const isCompressed = plain !== name;
      // One that is being compressed is there twice, and only the original is whole.
      if (isCompressed && plain !== this.name && names.includes(plain)) continue;
      const facts = await this.files.stat(path).catch(() => undefined);
      if (facts?.kind === 'file')
        found.push({ ...kinship, path, facts, identity: identityOf(facts), isCompressed });
      // A link that leads nowhere stays in the listing.
      else if (!facts && !(await this.names()).includes(name)) throw new FolderUnsteady();
    }
    return found.sort(({ facts: a }, { facts: b }) => a.modifiedAt - b.modifiedAt || birthOf(a) - birthOf(b));
  }

  /** Reads the log, or a generation as it was written. */
  async read<T>(
    { path, identity }: Pick<Generation, 'path' | 'identity'>,
    work: (file: OpenFile) => Promise<T>,
  ): Promise<T> {
    const file = await this.open(path);
    if (!file) throw new FolderUnsteady();
    try {
      if (identityOf(await file.stat()) !== identity) throw new FolderUnsteady();
      return await work(file);
    } finally {
      await file.close();
    }
  }

  open(path: string): Promise<OpenFile | undefined> {
    return (path === this.log ? this.files.open(path) : openGeneration(this.files, path)).catch(unlessAbsent);
  }

  private async names(): Promise<string[]> {
    const names = await this.files.list(this.folder).catch((error: unknown) => {
      // A folder may let its files be reached and yet not be listed.
      if (systemErrorCode(error) === 'EACCES') return [];
      unlessAbsent(error);
      throw new FolderUnsteady();
    });
    return names.filter((name) => !this.watched.includes(this.folder + name));
  }
}
