/** The output of jobs, wherever it is: in this home, or after a takeover in that of another manager. */
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type AttemptId, SECOND_MS, YakanError } from '@yakan/core-model';
import {
  type KeptPiece,
  outputFileName,
  type OutputStream,
  type PieceWanted,
} from '@yakan/protocol/agent/protocol.ts';
import { OUTPUT_PIECE_BYTES } from '@yakan/protocol/agent/schemas/files.ts';
import { outputSizes } from '@yakan/store';
import PQueue from 'p-queue';
import { hostOfHome } from '../agents/hosts/home-hosts.ts';
import { storeOutput } from '../agents/hosts/store-output.ts';
import type { Manager } from '../manager.ts';
import { readKeptPiece } from './kept-piece.ts';
import type { WithAgents } from '../agents/agents.ts';
import type { WithHomes } from '../homes/homes.ts';

/** Output is on the manager's disk, or with the agent of another home. */
export type WithOutput = WithAgents & WithHomes;

/** An agent that is not connected may be on its way from the manager before. */
const TIMEOUT_MS = { connected: 10 * SECOND_MS, away: 3 * SECOND_MS };
const COPIES_AT_ONCE = 16;

/** Refuses with `output-not-found` if the job wrote something that no home can give. */
export async function readOutputPiece(keeper: Manager & WithOutput, wanted: PieceWanted): Promise<KeptPiece> {
  const { attemptId, stream } = wanted;
  // Asked first: a job that ends between the two looks must not seem to have lost its last lines.
  const written = (await outputSizes(keeper.db, [attemptId])).get(attemptId)?.[stream];
  return findPiece(keeper, wanted, written);
}

/** Fetches output for callers who open the files themselves, and says why for each file that cannot be had. */
export async function bringOutputHere(
  keeper: Manager & WithOutput,
  attemptIds: readonly AttemptId[],
): Promise<Map<string, YakanError>> {
  const failures = new Map<string, YakanError>();
  const queue = new PQueue({ concurrency: COPIES_AT_ONCE });
  // Thousands of files must not each wait for the same silent agent.
  const silent = new Set<string>();
  const copies = [...(await outputSizes(keeper.db, attemptIds))].flatMap(([attemptId, sizes]) =>
    (['stdout', 'stderr'] as const).map((stream) => async () => {
      try {
        await copyHere(keeper, { attemptId, stream }, sizes[stream], silent);
      } catch (error) {
        if (!(error instanceof YakanError)) throw error;
        failures.set(join(keeper.outputDir, outputFileName(attemptId, stream)), error);
      }
    }),
  );
  await queue.addAll(copies);
  return failures;
}

/** Tells the other homes that retention has let go of these. */
export function discardElsewhere(keeper: WithOutput, discard: readonly AttemptId[]): void {
  const { connections } = keeper.agents;
  for (const { host } of otherHomes(keeper))
    if (connections.isConnected(host))
      void connections.keptOutputs.ask(host, { discard }, TIMEOUT_MS.connected);
}

async function copyHere(
  keeper: Manager & WithOutput,
  file: { readonly attemptId: AttemptId; readonly stream: OutputStream },
  written: number,
  silent: Set<string>,
): Promise<void> {
  if (written === 0) return;
  const path = join(keeper.outputDir, outputFileName(file.attemptId, file.stream));
  let offset = await stat(path).then(
    ({ size }) => size,
    () => 0,
  );
  while (offset < written) {
    const wanted = { ...file, offset, limit: OUTPUT_PIECE_BYTES };
    const { base64, size, truncated } = await findPiece(keeper, wanted, written, silent);
    if (base64 === '') return;
    const last = offset + Buffer.byteLength(base64, 'base64') >= size;
    offset = await storeOutput(keeper.outputDir, {
      ...file,
      offset,
      base64,
      last,
      truncated: last && truncated,
    });
  }
}

/** `written` is unknown until the attempt has ended, and for one whose agent did not say. */
async function findPiece(
  keeper: Manager & WithOutput,
  wanted: PieceWanted,
  written: number | undefined,
  silent = new Set<string>(),
): Promise<KeptPiece> {
  const { connections } = keeper.agents;
  let best = await readKeptPiece(keeper.outputDir, wanted);
  if (best.size >= (written ?? 1)) return best;
  const away: string[] = [];
  for (const { host, machine } of otherHomes(keeper)) {
    const isConnected = connections.isConnected(host);
    const mustHaveIt = written !== undefined || connections.isOpenOn(host, wanted.attemptId);
    if (!isConnected && !mustHaveIt) continue;
    const timeoutMs = isConnected ? TIMEOUT_MS.connected : TIMEOUT_MS.away;
    const answer = silent.has(host)
      ? undefined
      : await connections.keptOutputs.ask(host, { read: wanted }, timeoutMs);
    if (!answer) silent.add(host);
    if (!answer && mustHaveIt) away.push(machine);
    if (answer?.piece && answer.piece.size > best.size) best = answer.piece;
    if (best.size >= (written ?? 1)) return best;
  }
  if (away.length > 0) throw outOfReach(wanted, away);
  if (written === undefined) return best;
  if (best.size === 0) throw gone(wanted, written);
  return { ...best, truncated: true };
}

function otherHomes({ homes }: WithHomes): { host: string; machine: string }[] {
  return homes.otherMachines().map(({ id, machine }) => ({ host: hostOfHome(id, homes), machine }));
}

const STREAMS = {
  stdout: { en: 'standard output', ja: '標準出力' },
  stderr: { en: 'standard error', ja: '標準エラー出力' },
};

function gone({ stream }: PieceWanted, written: number): YakanError {
  return new YakanError(
    'output-not-found',
    {
      en: `The job's ${STREAMS[stream].en} is gone: it had ${written} bytes, and its file is missing.`,
      ja: `ジョブの${STREAMS[stream].ja}（${written} バイト）は、ファイルがなくなっているため表示できません。`,
    },
    {
      en: 'The file was deleted from jobinf/, or the service was restored from a backup without it.',
      ja: 'jobinf/ のファイルが削除されたか、出力を含まないバックアップからリストアされています。',
    },
  );
}

function outOfReach({ stream }: PieceWanted, machines: readonly string[]): YakanError {
  const names = machines.join(', ');
  return new YakanError(
    'output-not-found',
    {
      en: `The job's ${STREAMS[stream].en} is not in this manager's home, and the agent of the home on ${names} does not answer.`,
      ja: `ジョブの${STREAMS[stream].ja}はこのマネージャーのホームになく、${names} のホームのエージェントが応答しません。`,
    },
    {
      en: `Run \`yakan start\` on ${names}. If that home is lost, so is the output.`,
      ja: `${names} で \`yakan start\` を実行してください。そのホームが失われている場合、出力も失われています。`,
    },
  );
}
