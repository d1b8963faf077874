import { type Macros, YakanError } from '@yakan/core-model';

const MOST_MACROS = 32;
/** 64 bytes with the question marks of a reference. */
const MACRO_NAME = /^AJS2[A-Z\d._]{1,58}$/;
/** JP1 counts these in bytes. Counting characters refuses nothing that it takes, in any encoding. */
const LONGEST_VALUE = 255;
const LONGEST_IN_ALL = 4085;

export function checkMacros(macros: Macros): void {
  const entries = Object.entries(macros);
  if (entries.length > MOST_MACROS) {
    throw new YakanError('limit-exceeded', {
      en: `A registration takes at most ${MOST_MACROS} macro variables, not ${entries.length}.`,
      ja: `実行登録に指定できるマクロ変数は ${MOST_MACROS} 個までです（指定数: ${entries.length}）。`,
    });
  }
  for (const [name, value] of entries) {
    if (!MACRO_NAME.test(name)) {
      throw new YakanError(
        'bad-argument',
        {
          en: `"${name}" is not the name of a macro variable.`,
          ja: `"${name}" はマクロ変数名として使えません。`,
        },
        {
          en: 'A name is AJS2 and up to 58 of A-Z, 0-9, _ and the full stop, without the question marks.',
          ja: '名前は AJS2 に続けて A-Z、0-9、_、. を 58 文字まで指定します。前後の ? は付けません。',
        },
      );
    }
    if (Array.from(value).length > LONGEST_VALUE) {
      throw new YakanError('limit-exceeded', {
        en: `The value of ${name} is longer than ${LONGEST_VALUE} characters.`,
        ja: `${name} の値が ${LONGEST_VALUE} 文字を超えています。`,
      });
    }
    if (/[\0\p{Cs}]/u.test(value)) {
      throw new YakanError('bad-argument', {
        en: `The value of ${name} holds a NUL or a broken character, which no job can be given.`,
        ja: `${name} の値に NUL または不正な文字があるため、ジョブに渡せません。`,
      });
    }
  }
  if (Array.from(entries.flat().join('')).length > LONGEST_IN_ALL) {
    throw new YakanError('limit-exceeded', {
      en: `The names and values of the macro variables are longer than ${LONGEST_IN_ALL} characters in all.`,
      ja: `マクロ変数の名前と値の合計が ${LONGEST_IN_ALL} 文字を超えています。`,
    });
  }
}
