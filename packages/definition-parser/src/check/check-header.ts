import { shiftJisLength } from '@yakan/core-model';
import { excerpt, type Fault } from '../diagnostic.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import { REFUSED_IN_NAME } from '../values/name-values.ts';
import type { UnitCheck } from './unit-check.ts';

const { nameBytes, fullNameBytes } = DEFINITION_LIMITS;

const FIELDS = [
  {
    field: 'mode',
    pattern: /^(?:[0-7]{4})?$/,
    label: { en: 'permission mode', ja: '許可モード' },
    hint: { en: 'Use four octal digits, or nothing.', ja: '8 進数 4 桁で指定するか、省略してください。' },
  },
  {
    field: 'owner',
    pattern: /^[^\p{Cc}\s,;"]{0,31}$/u,
    label: { en: 'owner', ja: '所有者' },
    hint: {
      en: 'Use a JP1 user name of up to 31 bytes.',
      ja: '31 バイト以内の JP1 ユーザー名を指定してください。',
    },
  },
  {
    field: 'resourceGroup',
    pattern: /^\w{0,63}$/,
    label: { en: 'resource group', ja: 'JP1 資源グループ名' },
    hint: { en: 'Use up to 63 letters, digits and _.', ja: '63 文字以内の英数字と _ で指定してください。' },
  },
] as const;

/** The fields of the `unit=` line. */
export function checkHeader({ unit, path, report }: UnitCheck): void {
  const fault = nameFault(unit.name);
  if (fault) report(fault);
  else if (shiftJisLength(path) > fullNameBytes) {
    report({
      code: 'too-long',
      message: {
        en: `The full name of ${unit.name} is longer than ${fullNameBytes} bytes.`,
        ja: `${unit.name} の完全名が ${fullNameBytes} バイトを超えています。`,
      },
    });
  }
  for (const { field, pattern, label, hint } of FIELDS) {
    if (pattern.test(unit.source[field])) continue;
    const value = excerpt(unit.source[field]);
    const message = {
      en: `"${value}" is not a valid ${label.en}.`,
      ja: `${label.ja}「${value}」は正しくありません。`,
    };
    report({ code: 'bad-header', message, hint });
  }
}

function nameFault(name: string): Fault | undefined {
  const shown = excerpt(name);
  if (/^\.{0,2}$/.test(name) || name !== name.trim() || REFUSED_IN_NAME.test(name)) {
    return {
      code: 'bad-name',
      message: { en: `"${shown}" is not a valid unit name.`, ja: `「${shown}」はユニット名に使えません。` },
      hint: {
        en: 'A name is not empty, and has no space, control character or any of , : ; / ( ) "',
        ja: 'ユニット名は省略できず、空白、制御文字、, : ; / ( ) " は使えません。',
      },
    };
  }
  const bytes = shiftJisLength(name);
  if (bytes <= nameBytes) return undefined;
  return {
    code: 'bad-name',
    message: {
      en: `The name ${shown} has ${bytes} bytes; the limit is ${nameBytes}.`,
      ja: `ユニット名 ${shown} は ${bytes} バイトで、上限の ${nameBytes} バイトを超えています。`,
    },
    hint: { en: 'A full-width character counts as two bytes.', ja: '全角文字は 2 バイトと数えます。' },
  };
}
