import {
  type Command,
  type EndJudgment,
  type OutputFile,
  type PassingInformationJob,
  type ProcessJob,
  type Retry,
  type StandardJobBase,
  type Thresholds,
  type TransferFile,
  unquotedFileName,
} from '@yakan/core-model';
import { JOB_KEYS } from '../keys/common-keys.ts';
import { COMMAND_KEYS, END_KEYS, TRANSFER_KEYS, TRANSFER_NUMBERS } from '../keys/standard-job-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';
import { jobBase, runAs } from './build-base.ts';

const SOURCE_KEYS = TRANSFER_NUMBERS.map((number) => TRANSFER_KEYS[`ts${number}`]);

export function buildProcessJob(kind: ProcessJob['kind'], values: UnitValues): ProcessJob {
  return Object.assign(standardJobBase(values), {
    kind,
    command: command(values),
    transfers: transfers(values),
    queueless: values.get(JOB_KEYS.jty) === 'queueless',
    customClass: values.get(COMMAND_KEYS.cty),
  });
}

export function buildPassingInformationJob(values: UnitValues): PassingInformationJob {
  return {
    kind: 'passing-information-job',
    ...jobBase(values),
    extractions: requestedExtractions(values).flatMap(({ name, pattern }) =>
      pattern === undefined ? [] : [{ macro: `AJS2${name}`, pattern }],
    ),
    thresholds: thresholds(values),
  };
}

/** Each `-o NAME` of a passing-information job, with its pattern if it has one. */
export function requestedExtractions(values: UnitValues): { name: string; pattern?: string }[] {
  const variables = new Map(values.all(COMMAND_KEYS.env).map(({ name, value }) => [name, value]));
  const words = (values.get(COMMAND_KEYS.prm) ?? '').split(/\s+/);
  return words
    .filter((_, index) => words[index - 1] === '-o')
    .map((name) => ({ name, pattern: variables.get(`AJS2SO_RE_${name}`) }));
}

export function standardJobBase(values: UnitValues): StandardJobBase {
  return Object.assign(jobBase(values), {
    endJudgment: endJudgment(values),
    retry: retry(values),
    timeoutMinutes: values.get(JOB_KEYS.etm),
    osUser: values.get(COMMAND_KEYS.un),
    runAs: runAs(values),
  });
}

export function command(values: UnitValues): Command {
  const script = values.get(COMMAND_KEYS.sc);
  return {
    text: values.get(COMMAND_KEYS.te),
    script: script && unquotedFileName(script),
    parameters: values.get(COMMAND_KEYS.prm),
    workPath: values.get(COMMAND_KEYS.wkp),
    environmentFile: values.get(COMMAND_KEYS.ev),
    environment: values.all(COMMAND_KEYS.env),
    stdin: values.get(COMMAND_KEYS.si),
    stdout: outputFile(values.get(COMMAND_KEYS.so), values.get(COMMAND_KEYS.soa)),
    stderr: outputFile(values.get(COMMAND_KEYS.se), values.get(COMMAND_KEYS.sea)),
  };
}

export function transfers(values: UnitValues): TransferFile[] {
  if (SOURCE_KEYS.every((key) => !values.has(key))) return [];
  return TRANSFER_NUMBERS.flatMap((number) => {
    const source = values.get(TRANSFER_KEYS[`ts${number}`]);
    if (source === undefined) return [];
    const destination = values.get(TRANSFER_KEYS[`td${number}`]);
    const disposal = values.get(TRANSFER_KEYS[`top${number}`]);
    return [{ number, source, destination, keep: disposal ? disposal === 'sav' : destination !== undefined }];
  });
}

function outputFile(path: string | undefined, mode: 'new' | 'add'): OutputFile | undefined {
  return path === undefined ? undefined : { path, append: mode === 'add' };
}

function thresholds(values: UnitValues): Thresholds {
  return { warning: values.get(END_KEYS.wth), abnormal: values.get(END_KEYS.tho) };
}

function endJudgment(values: UnitValues): EndJudgment {
  const kind = values.get(END_KEYS.jd);
  if (kind === 'always-normal' || kind === 'always-abnormal') return { kind };
  const file = values.get(END_KEYS.jdf);
  return kind === 'threshold' || file === undefined
    ? { kind: 'threshold', ...thresholds(values) }
    : { kind, file };
}

function retry(values: UnitValues): Retry | undefined {
  if (!values.get(END_KEYS.abr) || values.get(END_KEYS.jd) !== 'threshold') return undefined;
  return {
    lowestCode: values.get(END_KEYS.rjs) ?? values.get(END_KEYS.tho) + 1,
    highestCode: values.get(END_KEYS.rje),
    count: values.get(END_KEYS.rec),
    intervalMinutes: values.get(END_KEYS.rei),
  };
}
