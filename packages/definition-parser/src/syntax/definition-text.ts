import { type DecodedText, decodeText, type TextEncoding, withLineFeeds } from '@yakan/core-model';
import type { Fault, TextFault } from '../diagnostic.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import { SPLIT_THE_FILE } from './syntax-faults.ts';

/** With this many damaged lines, a file is in another encoding or is no text, and parsing it says nothing. */
const DAMAGED_LINES = 20;

export interface DefinitionText {
  /** With LF line ends, also inside strings. */
  readonly text: string;
  readonly faults: readonly TextFault[];
  readonly worthParsing: boolean;
}

const TOO_LARGE: DefinitionText = {
  text: '',
  worthParsing: false,
  faults: [
    {
      offset: 0,
      code: 'file-too-large',
      message: {
        en: `The file is larger than ${DEFINITION_LIMITS.fileBytes / 2 ** 20} MiB.`,
        ja: `ファイルが ${DEFINITION_LIMITS.fileBytes / 2 ** 20} MiB を超えています。`,
      },
      hint: SPLIT_THE_FILE,
    },
  ],
};

const NUL_CHARACTER: Fault = {
  code: 'nul-character',
  message: { en: 'There is a NUL character here.', ja: 'NUL 文字があります。' },
  hint: {
    en: 'Check that this is a text file, and that it was not damaged.',
    ja: 'テキストファイルであること、ファイルが壊れていないことを確認してください。',
  },
};

const NAME_THE_ENCODING = {
  en: "Name the file's encoding with --encoding, or save it as UTF-8.",
  ja: '--encoding で文字コードを指定するか、UTF-8 で保存し直してください。',
};

/** The text of a definition, and the faults in its characters. */
export function definitionText(content: Uint8Array | string, encoding?: TextEncoding): DefinitionText {
  if (content.length > DEFINITION_LIMITS.fileBytes) return TOO_LARGE;
  const decoded: DecodedText =
    typeof content === 'string'
      ? { text: content.replace(/^\ufeff/, ''), encoding: 'utf-8' }
      : decodeText(content, encoding);
  const text = withLineFeeds(decoded.text);

  const faults: TextFault[] = [];
  for (const { 0: rest, index } of text.matchAll(decoded.invalidAt ? /[\0\ufffd][^\n]*/g : /\0[^\n]*/g)) {
    faults.push({
      ...(rest.startsWith('\0') ? NUL_CHARACTER : invalidBytes(decoded.encoding)),
      offset: index,
    });
    if (faults.length === DAMAGED_LINES) return { text, faults, worthParsing: false };
  }
  if (decoded.alternative) {
    faults.push({ ...ambiguous(decoded.encoding, decoded.alternative), offset: text.search(/\P{ASCII}/u) });
  }
  return { text, faults, worthParsing: true };
}

function invalidBytes(encoding: TextEncoding): Fault {
  return {
    code: 'bad-encoding',
    message: {
      en: `These bytes are not valid ${encoding}.`,
      ja: `${encoding} として解釈できないバイトがあります。`,
    },
    hint: NAME_THE_ENCODING,
  };
}

function ambiguous(chosen: TextEncoding, other: TextEncoding): Fault {
  return {
    code: 'ambiguous-encoding',
    message: {
      en: `The file was read as ${chosen}, but could also be ${other}.`,
      ja: `${chosen} として読み込みましたが、${other} の可能性もあります。`,
    },
    hint: NAME_THE_ENCODING,
  };
}
