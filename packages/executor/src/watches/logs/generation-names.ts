/** What a file's name says of it. `web2.log.1` and `web10.log` look like `web1.log`, and are nothing of it. */
import { extname } from 'node:path';

const COMPRESSED = /\.(gz|bz2|xz|zst|lz4|zip|Z)$/;
const NUMBER_OR_DATE = /^[._-]?\d[\dT._-]*$/;
const DATE = /^[._-](19|20)\d\d[._-]?\d\d[\dT._-]*$/;

export interface GenerationName {
  /** What was added to the log's name and where, with the digits made alike. One rotation gives one form. */
  readonly form: string;
  /** Only a rotation gives such a name: `app.log.1`, `app-20270501.log`. `app-2.log` may be a log of its own. */
  readonly isCertain: boolean;
}

/** Nothing, unless the name is the log's whole name with something added. */
export function generationName(log: string, name: string): GenerationName | undefined {
  const plain = uncompressedName(name);
  const ending = extname(log);
  const stem = log.slice(0, log.length - ending.length);
  const [before, after] = plain.startsWith(log) ? [log, ''] : [stem, plain.endsWith(ending) ? ending : ''];
  if (!plain.startsWith(before)) return undefined;
  const added = plain.slice(before.length, plain.length - after.length);
  const isAppended = before === log;
  const isWord = (isAppended ? /^[._~-]\w*$/ : /^[._-](bak|old)$/).test(added);
  const lengthensNumber = /\d$/.test(before) && /^\d/.test(added);
  if (plain !== log && !isWord && (!NUMBER_OR_DATE.test(added) || lengthensNumber)) return undefined;
  return {
    form: before + added.replace(/\d+/g, ({ length }) => (length < 4 ? '#' : '#'.repeat(length))) + after,
    isCertain: isAppended ? /^(\.\d+)?$/.test(added) || DATE.test(added) : after !== '' && DATE.test(added),
  };
}

export function uncompressedName(name: string): string {
  return name.replace(COMPRESSED, '');
}
