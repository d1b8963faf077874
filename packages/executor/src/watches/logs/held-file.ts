import type { FileFacts, OpenFile } from '../../files/files.ts';
import { identityOf } from '../files/file-survey.ts';
import type { LogFolder } from './log-folder.ts';

export interface Held {
  readonly file: OpenFile;
  readonly facts: FileFacts;
}

/** Keeps one generation of a log open, so that it can be finished though it is deleted or moved away. */
export class HeldFile {
  private open: { readonly identity: string; readonly file: OpenFile } | undefined;

  constructor(private readonly folder: LogFolder) {}

  get identity(): string | undefined {
    return this.open?.identity;
  }

  /** The file with this identity, under whichever name it has now. */
  async hold(identity: string): Promise<Held | undefined> {
    if (this.open?.identity === identity) return { file: this.open.file, facts: await this.open.file.stat() };
    const held = await this.take(this.folder.log, identity);
    const path = held ? undefined : await this.folder.pathOf(identity);
    return path === undefined ? held : this.take(path, identity);
  }

  async close(): Promise<void> {
    const { open } = this;
    this.open = undefined;
    await open?.file.close().catch(() => undefined);
  }

  private async take(path: string, identity: string): Promise<Held | undefined> {
    await this.close();
    const file = await this.folder.open(path);
    if (file === undefined) return undefined;
    this.open = { identity, file };
    const facts = await file.stat();
    if (identityOf(facts) === identity) return { file, facts };
    await this.close();
    return undefined;
  }
}
