import { realpath } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { causeOf, expandPath, type Jp1User, type Message, YakanError } from '@yakan/core-model';
import type { ProcessTask, TransferPiece, TransferResponse } from '@yakan/protocol/agent/protocol.ts';
import type { TransferSources } from '@yakan/protocol/agent/transfers.ts';
import { keyFault } from '../failure.ts';
import { FileHelpers } from '../files/file-helpers.ts';
import { OWN_FILES, type OpenFile } from '../files/files.ts';
import { currentAccount } from '../launch/account.ts';
import { chooseAccount, type UserPolicy } from '../launch/user/choose-user.ts';
import { programPath } from '../program-path.ts';

const LARGEST_TRANSFER_GIB = 2;
const PIECE_BYTES = 2 * 1024 * 1024;

export interface SourceOptions {
  /** The manager's home. Nothing in it is ever sent. */
  readonly homeDir: string;
  /** Every JP1 user may send what is in it. */
  readonly transferDir?: string;
  readonly mappingFile: string;
  readonly programsDir: string;
  /** The values of `$NAME$`, by `NAME`. */
  readonly variables: Readonly<Record<string, string>>;
}

const NOT_FULL: Message = { en: 'it must be a full path', ja: '絶対パスで指定してください' };

export function checkSourceName(number: number, path: string): void {
  if (!isAbsolute(path)) throw unreadable(number, path, NOT_FULL);
}

function unreadable(number: number, path: string, cause: Message): YakanError {
  return keyFault(
    { key: `ts${number}`, path },
    {
      en: `cannot read ${path} on the manager's host: ${cause.en}`,
      ja: `マネージャーホストの転送元ファイル ${path} を読み込めません: ${cause.ja}`,
    },
  );
}

/** Reads transfer files on the manager's host. It is in this package because it takes users' rights as an agent does. */
export class SourceReader implements TransferSources {
  private readonly fileHelpers: FileHelpers;
  private readonly policy: UserPolicy;

  constructor(private readonly options: SourceOptions) {
    this.fileHelpers = new FileHelpers(programPath(options.programsDir, 'file-helper'));
    this.policy = { account: currentAccount({}), mappingFile: options.mappingFile, isLocal: true };
  }

  async read(
    { transfers, macros, user }: ProcessTask,
    number: number,
    offset: number,
  ): Promise<TransferResponse> {
    const transfer = transfers?.find((each) => each.number === number);
    if (transfer === undefined) return { kind: 'withdrawn' };
    const path = expandPath(transfer.source, this.options.variables, macros);
    try {
      if (!isAbsolute(path)) throw refusal(NOT_FULL);
      const file = await this.open(user, path);
      return await this.pieceOf(file, offset).finally(() => file.close());
    } catch (error) {
      return { kind: 'refused', reason: unreadable(number, path, causeOf(error)).text };
    }
  }

  close(): void {
    this.fileHelpers.close();
  }

  private async open(user: Jp1User, path: string): Promise<OpenFile> {
    const shared = await this.openShared(path);
    if (shared !== undefined) return shared;
    const account = await chooseAccount(this.policy, user).catch((error: unknown) => {
      const cause = causeOf(error);
      throw refusal({
        en: `it is not a file in YAKAN_TRANSFER_DIR, and the user has no rights of their own there (${cause.en})`,
        ja: `YAKAN_TRANSFER_DIR 内のファイルではなく、マネージャーホストでのユーザーの権限もありません（${cause.ja}）`,
      });
    });
    return this.fileHelpers.filesOf(account.identity).open(path);
  }

  /** Nothing outside the folder is opened with the manager's rights, nor is it told whether it exists. */
  private async openShared(path: string): Promise<OpenFile | undefined> {
    const { transferDir } = this.options;
    if (transferDir === undefined) return undefined;
    const [folder, real] = await Promise.all(
      [transferDir, path].map((each) => realpath(each).catch(() => undefined)),
    );
    if (folder === undefined || real === undefined || !isWithin(folder, real)) return undefined;
    const file = await OWN_FILES.open(real);
    if (isWithin(folder, await file.realpath().catch(() => ''))) return file;
    await file.close();
    return undefined;
  }

  private async pieceOf(file: OpenFile, offset: number): Promise<TransferPiece> {
    if (isWithin(await realpath(this.options.homeDir), await file.realpath())) {
      throw refusal({
        en: "the files of Yakan's home are never transferred",
        ja: 'Yakan のホーム内のファイルは転送できません',
      });
    }
    const { kind, size, mode, stamp } = await file.stat();
    if (kind !== 'file') throw refusal(NOT_A_FILE);
    if (size > LARGEST_TRANSFER_GIB * 1024 ** 3) {
      throw refusal({
        en: `it has ${size} bytes, and the limit is ${LARGEST_TRANSFER_GIB} GiB`,
        ja: `サイズ ${size} バイトが上限の ${LARGEST_TRANSFER_GIB} GiB を超えています`,
      });
    }
    const bytes = await file.read(offset, Math.max(0, Math.min(PIECE_BYTES, size - offset)));
    if ((await file.stat()).stamp !== stamp) throw refusal(CHANGED);
    return { kind: 'piece', base64: bytes.toString('base64'), size, mode, stamp };
  }
}

export const NOT_A_FILE: Message = { en: 'it is not a regular file', ja: '通常のファイルではありません' };
export const CHANGED: Message = {
  en: 'the source changed while it was being transferred',
  ja: '転送中に転送元ファイルが変更されました',
};

function isWithin(folder: string, path: string): boolean {
  return path.startsWith(`${folder.replace(/\/$/, '')}/`);
}

export function refusal(cause: Message): YakanError {
  return new YakanError('bad-file', cause);
}
