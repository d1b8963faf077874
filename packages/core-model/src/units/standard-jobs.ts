import type { FlowUnitBase } from './unit-base.ts';

/** `wth` and `tho` */
export interface Thresholds {
  readonly warning?: number;
  readonly abnormal: number;
}

/** `jd`: `cod`, `nm`, `ab`, `mdf` and `exf`. */
export type EndJudgment =
  | ({ readonly kind: 'threshold' } & Thresholds)
  | { readonly kind: 'always-normal' | 'always-abnormal' }
  | { readonly kind: 'file-updated' | 'file-exists'; readonly file: string };

/** `abr=y`, with the defaults of `rjs`, `rje`, `rec` and `rei` filled in. */
export interface Retry {
  readonly lowestCode: number;
  readonly highestCode: number;
  readonly count: number;
  readonly intervalMinutes: number;
}

/** `so` with `soa`, or `se` with `sea`. */
export interface OutputFile {
  readonly path: string;
  readonly append: boolean;
}

/** What a job runs. Texts are unescaped, and may still hold macro variables and `$NAME$` variables. */
export interface Command {
  /** `te` */
  readonly text?: string;
  /** `sc` */
  readonly script?: string;
  /** `prm` */
  readonly parameters?: string;
  /** `wkp` */
  readonly workPath?: string;
  /** `ev` */
  readonly environmentFile?: string;
  /** `env`, in order. */
  readonly environment: readonly { readonly name: string; readonly value: string }[];
  /** `si` */
  readonly stdin?: string;
  readonly stdout?: OutputFile;
  readonly stderr?: OutputFile;
}

/** `ts1`, `td1` and `top1`, to 4. */
export interface TransferFile {
  readonly number: number;
  readonly source: string;
  readonly destination?: string;
  readonly keep: boolean;
}

export interface StandardJobBase extends FlowUnitBase {
  readonly endJudgment: EndJudgment;
  readonly retry?: Retry;
  /** `etm` */
  readonly timeoutMinutes?: number;
  /** `un` */
  readonly osUser?: string;
  /** `eu`, or else the first digit of the unit's mode. */
  readonly runAs: 'registrant' | 'owner';
}

/** A job that starts a program on an agent. */
export interface ProcessJob extends StandardJobBase {
  readonly kind: 'unix-job' | 'pc-job' | 'custom-unix-job' | 'custom-pc-job';
  readonly command: Command;
  readonly transfers: readonly TransferFile[];
  /** `jty=n` */
  readonly queueless: boolean;
  /** `cty` */
  readonly customClass?: string;
}

/** `-o NAME` with its `AJS2SO_RE_NAME` pattern. */
export interface Extraction {
  /** With its prefix and without question marks: `AJS2NAME`. */
  readonly macro: string;
  readonly pattern: string;
}

/** A custom PC job with `cty="AJSVAR"`: it sets macro variables from its predecessor's standard output. */
export interface PassingInformationJob extends FlowUnitBase {
  readonly kind: 'passing-information-job';
  readonly extractions: readonly Extraction[];
  readonly thresholds: Thresholds;
}

/** JP1 has a file name with a blank written inside `"`. The quotes are no part of the name. */
export function unquotedFileName(written: string): string {
  return /^"([^"]+)"$/.exec(written)?.[1] ?? written;
}
