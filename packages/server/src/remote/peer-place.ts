import { type AttemptId, leafName, type Macros, type UnitPath, YakanError } from '@yakan/core-model';
import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import type { ExecId } from '@yakan/scheduler';
import { storeOutput } from '../agents/hosts/store-output.ts';
import type { Api } from '../api.ts';
import type { Outcomes } from '../operation/operation.ts';
import type { ListedRunJson } from '../registrations/listed-run.ts';
import type { RunSnapshot } from '../runs/operations/watch.ts';
import type { Peer } from './peer.ts';
import { type Place, REMOTE_GROUP } from './remote-definition.ts';

/** What is done on a peer for one attempt, all through its public API. Each of these may be repeated. */
export class PeerPlace {
  constructor(
    private readonly peer: () => Peer,
    private readonly place: Place,
    private readonly signal: AbortSignal,
  ) {}

  async timeZone(): Promise<string> {
    return (await this.call('services/status', {})).timeZone;
  }

  async define(text: string): Promise<void> {
    await this.defineOnce('/', REMOTE_GROUP, `unit=${leafName(REMOTE_GROUP)},,,;{ty=g;}`);
    await this.defineOnce(REMOTE_GROUP, this.place.group, text);
  }

  async findRun(): Promise<ExecId | undefined> {
    const found = await unless(['not-registered'], this.call('runs/get', { unit: this.place.jobnet }));
    return found?.run.execId;
  }

  /** The peer checks for an earlier registration in the very step that makes this one. Gives its refusal. */
  async register(run: ListedRunJson, macros: Macros): Promise<YakanError | undefined> {
    const timing = { kind: 'listed' as const, runs: [run] };
    const request = { unit: this.place.jobnet, timing, macros, onlyIfUnregistered: true };
    const refusal = await this.call('registrations/enter', request).then(refusalIn, (error: unknown) => {
      if (error instanceof YakanError && REFUSALS.includes(error.code)) return error;
      throw error;
    });
    return refusal?.code === 'already-registered' ? undefined : refusal;
  }

  watch(execId: ExecId, seen: string | undefined, giveUp: AbortSignal): Promise<RunSnapshot> {
    return this.call('runs/watch', { execId, seen }, giveUp);
  }

  /** Says whether the peer took it. A run that is just starting or ending refuses. */
  async stop(execId: ExecId, how: 'kill' | 'interrupt' | 'cancel'): Promise<boolean> {
    const run = { unit: this.place.jobnet, generation: { execId } };
    const refusal = refusalIn(
      await (how === 'cancel'
        ? this.call('plans/change', { ...run, change: { start: { kind: 'cancel' } } })
        : this.call(`runs/${how}`, run)),
    );
    if (refusal && refusal.code !== 'wrong-state') throw refusal;
    return !refusal;
  }

  async copyOutput(
    from: { readonly execId: ExecId; readonly unit: UnitPath; readonly attempt: number },
    to: { readonly outputDir: string; readonly attemptId: AttemptId },
    stream: OutputStream,
  ): Promise<void> {
    for (let offset = 0, last = false; !last;) {
      const { base64, size, truncated } = await this.call('runs/output', { ...from, stream, offset });
      if (size === 0) return;
      last = offset + Buffer.byteLength(base64, 'base64') >= size;
      offset = await storeOutput(to.outputDir, {
        attemptId: to.attemptId,
        stream,
        offset,
        base64,
        last,
        truncated: last && truncated,
      });
    }
  }

  /** The peer refuses while the run is going, so this never takes one away. */
  async remove(): Promise<void> {
    await unless(['unit-not-found'], this.call('registrations/leave', { unit: this.place.jobnet }));
    await unless(['unit-not-found'], this.call('units/delete', { unit: this.place.group }));
  }

  private async defineOnce(parent: UnitPath, path: UnitPath, text: string): Promise<void> {
    const files = [{ name: path, text }];
    await this.call('units/define', { parent, files, onExisting: { [path]: 'keep' } });
  }

  private call<Name extends keyof Api>(
    name: Name,
    request: Api[Name]['request'] & object,
    signal = this.signal,
  ): Promise<Api[Name]['response']> {
    const { call, service } = this.peer();
    return call(name, { ...request, service }, signal);
  }
}

/** Answers to a whole request which say that nothing was registered. */
const REFUSALS: readonly YakanError['code'][] = ['bad-argument', 'limit-exceeded', 'not-permitted'];

function refusalIn({ failures: [failure] }: Outcomes<unknown>): YakanError | undefined {
  return failure && new YakanError(failure.error.code, failure.error.text);
}

function unless<T>(codes: readonly YakanError['code'][], work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (error instanceof YakanError && codes.includes(error.code)) return undefined;
    throw error;
  });
}
