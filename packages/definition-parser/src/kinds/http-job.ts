import type { HttpCodeMapping, HttpJob } from '@yakan/core-model';
import { command, standardJobBase } from '../build/build-standard-jobs.ts';
import { reportAt, type UnitCheck, warnUnlessGiven } from '../check/unit-check.ts';
import { defineKeys } from '../keys/key.ts';
import { HIGHEST_SIGNED } from '../keys/standard-job-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';
import { type KeySyntax, matchValue, oneOf, text, within, YES_NO } from '../values/value-syntax.ts';
import type { KindParser } from './kind-parser.ts';

const FILE = { syntax: text(511), isFile: true };

const CODE_MAPPING: KeySyntax<HttpCodeMapping> = {
  expected: { en: 'return-code:status[,status...]', ja: '戻り値:ステータスコード[,ステータスコード...]' },
  example: '4:404,410',
  parse: (value) => {
    const [code, list = ''] = matchValue(/^(\d+):([\d,]+)$/, value) ?? [];
    const statuses = list.split(',').map(Number);
    const valid = Number(code) <= HIGHEST_SIGNED && statuses.every((status) => within(status, 100, 999));
    return valid ? { code: Number(code), statuses } : undefined;
  },
};

const HTTP_KEYS = defineKeys(['http-job'], {
  htcfl: { ...FILE, meaning: 'Connection configuration file.' },
  htknd: { syntax: oneOf('GET', 'POST', 'PUT', 'DELETE'), default: 'GET', meaning: 'Request method.' },
  htexm: { syntax: YES_NO, default: 'n', meaning: 'Extended mode: htrqu and htrqm in place of htrqf.' },
  htrqf: { ...FILE, meaning: 'File with the data to send.' },
  htrqu: { ...FILE, meaning: 'File with the URL parameters.' },
  htrqm: { ...FILE, meaning: 'File with the message body.' },
  htstf: { ...FILE, meaning: 'File that receives the status.' },
  htspt: {
    syntax: oneOf('diff', 'same'),
    default: 'diff',
    meaning: 'Store header and body apart or together.',
  },
  htrhf: { ...FILE, meaning: 'File that receives the header.' },
  htrbf: { ...FILE, meaning: 'File that receives the body.' },
  htcdm: { syntax: CODE_MAPPING, occurs: 'repeated', meaning: 'Return code for some HTTP statuses.' },
});

export const HTTP_JOB: KindParser<'http-job'> = { keys: HTTP_KEYS, build: buildHttpJob, check: checkHttpJob };

function buildHttpJob(values: UnitValues): HttpJob {
  const { stdout, stderr } = command(values);
  return {
    kind: 'http-job',
    ...standardJobBase(values),
    stdout,
    stderr,
    connectionFile: values.get(HTTP_KEYS.htcfl),
    method: values.get(HTTP_KEYS.htknd),
    request: values.get(HTTP_KEYS.htexm)
      ? { kind: 'extended', queryFile: values.get(HTTP_KEYS.htrqu), bodyFile: values.get(HTTP_KEYS.htrqm) }
      : { kind: 'simple', dataFile: values.get(HTTP_KEYS.htrqf) },
    statusFile: values.get(HTTP_KEYS.htstf),
    headerFile: values.get(HTTP_KEYS.htrhf),
    bodyFile: values.get(HTTP_KEYS.htrbf),
    bodyWithHeader: values.get(HTTP_KEYS.htspt) === 'same',
    codeMappings: values.all(HTTP_KEYS.htcdm),
  };
}

function checkHttpJob(check: UnitCheck, job: HttpJob): void {
  for (const key of [HTTP_KEYS.htcfl, HTTP_KEYS.htstf, HTTP_KEYS.htrhf]) warnUnlessGiven(check, key);
  if (!job.bodyWithHeader) warnUnlessGiven(check, HTTP_KEYS.htrbf);
  checkCodeMappings(check, job);
}

function checkCodeMappings(check: UnitCheck, { codeMappings }: HttpJob): void {
  const codes = new Map<number, number>();
  for (const { code, statuses } of codeMappings) {
    const status = statuses.find((each) => (codes.get(each) ?? code) !== code);
    if (status !== undefined) {
      return reportAt(check, HTTP_KEYS.htcdm, {
        code: 'bad-value',
        message: {
          en: `htcdm gives the status ${status} more than one return code.`,
          ja: `htcdm でステータスコード ${status} に複数の戻り値が指定されています。`,
        },
      });
    }
    for (const each of statuses) codes.set(each, code);
  }
}
