import type { HttpBuiltIn, HttpCodeMapping } from '@yakan/core-model';
import { keyFault } from '../../failure.ts';
import type { BuiltInContext, PreparedBuiltIn } from '../built-in.ts';
import { codeReasons } from './return-codes.ts';

/** A higher one would wrap around, and could pass for success. */
const HIGHEST_EXIT_CODE = 255;

/** What the agent tells the program. Paths are full, and their variables are replaced. */
export interface HttpParameters {
  readonly method: HttpBuiltIn['method'];
  readonly connectionFile: string;
  readonly queryFile?: string;
  readonly contentFile?: string;
  readonly statusFile: string;
  readonly headerFile: string;
  /** Absent when the body follows the header in its file. */
  readonly bodyFile?: string;
  readonly codeMappings: readonly HttpCodeMapping[];
  readonly decodesChunks: boolean;
}

export function prepareHttpJob(job: HttpBuiltIn, context: BuiltInContext): PreparedBuiltIn {
  const { method, request, codeMappings } = job;
  const optional = (key: string, name: string | undefined): string | undefined => {
    if (name === undefined || name === '') return undefined;
    const path = context.locate(name);
    // File names are printed one a line, for a passing-information job to read.
    if (!/\p{Cc}/u.test(path)) return path;
    throw keyFault(
      { key },
      { en: 'the file name has a control character', ja: 'ファイル名に制御文字があります' },
    );
  };
  const required = (key: string, name: string | undefined): string => {
    const path = optional(key, name);
    if (path !== undefined) return path;
    throw keyFault(
      { key },
      { en: 'an HTTP connection job needs it', ja: 'HTTP 接続ジョブでは省略できません' },
    );
  };
  if (codeMappings.some(({ code }) => code > HIGHEST_EXIT_CODE)) {
    throw keyFault(
      { key: 'htcdm' },
      {
        en: `a return code can be at most ${HIGHEST_EXIT_CODE}`,
        ja: `戻り値は ${HIGHEST_EXIT_CODE} 以下で指定してください`,
      },
    );
  }

  const sent =
    request.kind === 'extended'
      ? { queryFile: optional('htrqu', request.queryFile), contentFile: optional('htrqm', request.bodyFile) }
      : { [method === 'GET' ? 'queryFile' : 'contentFile']: optional('htrqf', request.dataFile) };
  const parameters: HttpParameters = {
    method,
    connectionFile: required('htcfl', job.connectionFile),
    ...sent,
    statusFile: required('htstf', job.statusFile),
    headerFile: required('htrhf', job.headerFile),
    bodyFile: job.bodyWithHeader ? undefined : required('htrbf', job.bodyFile),
    codeMappings,
    decodesChunks: context.decodesChunks,
  };
  return { parameters, codeReasons: codeReasons(codeMappings) };
}
