import type { Command, StandardJobBase, TransferFile } from './standard-jobs.ts';
import type { JobFiles } from './unit-base.ts';

/** A job that is submitted to a queue, often of another system. */
export interface QueueJob extends StandardJobBase {
  readonly kind: 'queue-job';
  readonly command: Command;
  readonly transfers: readonly TransferFile[];
  /** `qu` */
  readonly queue?: string;
  /** `qm` */
  readonly queueHost?: string;
  /** `req` */
  readonly requestName?: string;
}

/** A job for hosts that the manager does not know. Its `agent` is only the relay. */
export interface FlexibleJob extends StandardJobBase {
  readonly kind: 'flexible-job';
  readonly command: Command;
  /** `da` */
  readonly destination?: string;
  /** `fxg` */
  readonly broadcast: 'none' | 'wait' | 'no-wait';
}

/** `htcdm` */
export interface HttpCodeMapping {
  readonly code: number;
  readonly statuses: readonly number[];
}

export interface HttpJob extends StandardJobBase, Pick<Command, 'stdout' | 'stderr'> {
  readonly kind: 'http-job';
  /** `htcfl` */
  readonly connectionFile?: string;
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** `htrqf`, or with `htexm=y`, `htrqu` and `htrqm`. */
  readonly request:
    | { readonly kind: 'simple'; readonly dataFile?: string }
    | { readonly kind: 'extended'; readonly queryFile?: string; readonly bodyFile?: string };
  /** `htstf` */
  readonly statusFile?: string;
  /** `htrhf` */
  readonly headerFile?: string;
  /** `htrbf` */
  readonly bodyFile?: string;
  /** `htspt=same` */
  readonly bodyWithHeader: boolean;
  readonly codeMappings: readonly HttpCodeMapping[];
}

export type HttpBuiltIn = Omit<HttpJob, keyof StandardJobBase | 'stdout' | 'stderr'>;

export function httpFiles({
  connectionFile,
  request,
  statusFile,
  headerFile,
  bodyFile,
}: HttpBuiltIn): JobFiles {
  const sent = request.kind === 'simple' ? [request.dataFile] : [request.queryFile, request.bodyFile];
  return { inputs: [connectionFile, ...sent], outputs: [statusFile, headerFile, bodyFile] };
}

export type DispatchedJob = QueueJob | FlexibleJob | HttpJob;
