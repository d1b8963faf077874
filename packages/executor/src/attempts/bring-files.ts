import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { basename, dirname } from 'node:path';
import { causeOf, expandMacros, expandPath, systemErrorCode, type TransferFile } from '@yakan/core-model';
import {
  AGENT_TRANSFER_ROUTE,
  type ProcessTask,
  type TransferPiece,
  type TransferRequest,
} from '@yakan/protocol/agent/protocol.ts';
import { transferResponse } from '@yakan/protocol/agent/schemas/files.ts';
import type { Files } from '../files/files.ts';
import type { Identity } from '../files/helper-protocol.ts';
import { chooseWorkPath, pathFrom } from '../files/input-files.ts';
import { chooseAccount } from '../launch/user/choose-user.ts';
import { CHANGED, NOT_A_FILE, refusal } from '../transfer/source-reader.ts';
import type { AgentParts, Attempt } from './attempt.ts';

/** Its owner can always run it, since a job's script is what is most often transferred. */
const OWNER_BITS = 0o700;

/** The attempt was killed, or the agent is stopping. */
export class TransferStopped extends Error {}

/** Puts a job's transfer files in place, and gives the variables that name them. Throws the reason if it cannot. */
export async function bringFiles(
  parts: AgentParts,
  attempt: Attempt,
  { transfers = [], user, osUser, command, macros, slurm }: ProcessTask,
): Promise<Record<string, string>> {
  const { settings } = parts;
  const { identity, home } = await chooseAccount(settings, user, osUser && expandMacros(osUser, macros));
  const files = settings.fileHelpers.filesOf(identity);
  const expand = (path: string): string => expandPath(path, settings.variables, macros);
  const workPath = await chooseWorkPath(files, command.workPath ? expand(command.workPath) : undefined, home);

  // The nodes of a cluster do not see this host's /tmp.
  const temporary = slurm ? (slurm.folder ?? home) : '/tmp';
  const delivery = new Delivery(parts, attempt, files, identity);
  const variables: Record<string, string> = {};
  for (const transfer of transfers) {
    const name = `JP1AJS2_JPQTEMP0${transfer.number}`;
    const { source, destination } = transfer;
    const isNamed = destination !== undefined && destination !== '' && destination !== `$${name}$`;
    // Not under TMPDIR, which is often closed to other users. It keeps its name, less what a shell would read in `prm`.
    const path = isNamed
      ? pathFrom(workPath, expand(destination))
      : `${temporary}/yakan-transfer-${randomUUID()}/${basename(expand(source)).replace(/[^\p{L}\p{N}._-]/gu, '_')}`;
    await delivery.deliver(transfer, path, !isNamed);
    variables[name] = path;
  }
  return variables;
}

class Delivery {
  private readonly stop: AbortSignal;
  private doomed: string[] = [];

  constructor(
    private readonly parts: AgentParts,
    private readonly attempt: Attempt,
    private readonly files: Files,
    private readonly identity: Identity | undefined,
  ) {
    this.stop = AbortSignal.any([attempt.kill, attempt.leave]);
  }

  async deliver({ number, keep }: TransferFile, path: string, inNewFolder: boolean): Promise<void> {
    const { files } = this;
    const writing = <T>(write: () => Promise<T>): Promise<T> =>
      write().catch((error: unknown) => {
        const cause = causeOf(error);
        throw refusal({
          en: `td${number}: cannot write the transferred file ${path}: ${cause.en}`,
          ja: `td${number}: 転送先ファイル ${path} に書き込めません: ${cause.ja}`,
        });
      });
    const first = await this.fetch(number, 0);
    const target = await writing(() => this.targetOf(path, first));
    if (target === undefined) return;

    const folder = dirname(target);
    const partial = `${folder}/.yakan-${randomUUID()}.part`;
    const before = this.doomed;
    const made = inNewFolder ? [folder] : [];
    this.doom([...before, ...made, partial]);
    if (inNewFolder) await writing(() => files.makeFolder(folder));
    await writing(() => files.createNew(partial, first.mode | OWNER_BITS));
    for (let piece = first, offset = 0; offset < first.size;) {
      if (offset > 0) piece = await this.fetch(number, offset);
      const bytes = Buffer.from(piece.base64, 'base64');
      const isSound = piece.stamp === first.stamp && bytes.length > 0;
      await writing(() => (isSound ? files.append(partial, bytes) : Promise.reject(refusal(CHANGED))));
      offset += bytes.length;
    }
    // Until now, a failure must not cost the file that was there before.
    if (!keep) this.doom([...this.doomed, target]);
    await writing(() => files.replace(partial, target));
    if (keep) this.doom(before);
  }

  /** Where the bytes go. Nowhere if that is the source itself, which must then not be deleted either. */
  private async targetOf(path: string, source: TransferPiece): Promise<string | undefined> {
    const found = await this.files.stat(path).catch((error: unknown) => {
      if (systemErrorCode(error) === 'ENOENT') return undefined;
      throw error;
    });
    if (found === undefined) return path;
    if (found.stamp === source.stamp) return undefined;
    if (found.kind !== 'file') throw refusal(NOT_A_FILE);
    // A rename asks only for rights on the folder, and would replace a link instead of its file.
    await this.files.access(path, constants.W_OK);
    return this.files.realpath(path);
  }

  /** It waits for a manager that is away. */
  private async fetch(number: number, offset: number): Promise<TransferPiece> {
    const { link } = this.parts;
    const request: TransferRequest = { attemptId: this.attempt.id, number, offset };
    const answer = await link.persist(() => link.post(AGENT_TRANSFER_ROUTE, request, this.stop), this.stop);
    const response = answer === undefined ? undefined : transferResponse.parse(JSON.parse(answer));
    if (response === undefined || response.kind === 'withdrawn') throw new TransferStopped();
    if (response.kind === 'refused') throw refusal(response.reason);
    return response;
  }

  private doom(paths: string[]): void {
    this.doomed = paths;
    this.parts.leftovers.note(this.attempt.id, { identity: this.identity, paths });
  }
}
