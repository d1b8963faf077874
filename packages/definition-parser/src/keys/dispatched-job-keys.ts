import type { HttpCodeMapping } from '@yakan/core-model';
import { choice, matchValue, oneOf, text, type KeySyntax, within, YES_NO } from '../values/value-syntax.ts';
import { defineKeys } from './key.ts';
import { HIGHEST_SIGNED } from './standard-job-keys.ts';

const FILE = text(511);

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

export const QUEUE_KEYS = defineKeys(['queue-job'], {
  qu: { syntax: text(63), meaning: 'Queue to submit to.' },
  qm: { syntax: text(255), meaning: 'Host that owns the queue.' },
  req: { syntax: text(63), meaning: 'Name of the submitted job.' },
});

export const FLEXIBLE_KEYS = defineKeys(['flexible-job'], {
  da: { syntax: text(128), meaning: 'Destination: a host that has joined, or a pool.' },
  fxg: {
    syntax: choice({ none: 'none', sync: 'wait', async: 'no-wait' }),
    default: 'none',
    meaning: 'Broadcast: off, waiting for every destination, or not waiting.',
  },
});

export const HTTP_KEYS = defineKeys(['http-job'], {
  htcfl: { syntax: FILE, meaning: 'Connection configuration file.' },
  htknd: { syntax: oneOf('GET', 'POST', 'PUT', 'DELETE'), default: 'GET', meaning: 'Request method.' },
  htexm: { syntax: YES_NO, default: 'n', meaning: 'Extended mode: htrqu and htrqm in place of htrqf.' },
  htrqf: { syntax: FILE, meaning: 'File with the data to send.' },
  htrqu: { syntax: FILE, meaning: 'File with the URL parameters.' },
  htrqm: { syntax: FILE, meaning: 'File with the message body.' },
  htstf: { syntax: FILE, meaning: 'File that receives the status.' },
  htspt: {
    syntax: oneOf('diff', 'same'),
    default: 'diff',
    meaning: 'Store header and body apart or together.',
  },
  htrhf: { syntax: FILE, meaning: 'File that receives the header.' },
  htrbf: { syntax: FILE, meaning: 'File that receives the body.' },
  htcdm: { syntax: CODE_MAPPING, occurs: 'repeated', meaning: 'Return code for some HTTP statuses.' },
});
