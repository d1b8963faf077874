import { shiftJisLength } from '@yakan/core-model';
import type { UnitCheck } from '../check/unit-check.ts';
import { excerpt, type Fault } from '../diagnostic.ts';
import type { Key } from '../keys/key.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import { hasStrayHash, unquoteValue } from '../syntax/quoting.ts';
import { splitRuleNumber } from '../values/rule-values.ts';
import { within } from '../values/value-syntax.ts';
import { findKey, isKeyName } from './key-table.ts';

const { scheduleRules } = DEFINITION_LIMITS;

/** Each parameter by itself, against the key table. */
export function checkParameters({ unit, report }: UnitCheck): void {
  const opaque = unit.kind === 'unknown' || unit.kind === 'host-link';
  const counts = new Map<string, number>();
  unit.source.parameters.forEach(({ key: name, value: written }, index) => {
    const key = findKey(unit.kind, name);
    if (!key) {
      if (!opaque) report(isKeyName(name) ? misplacedKey(name, unit.type) : unknownKey(name), index);
      return;
    }
    const { rule, value } = key.occurs === 'per-rule' ? splitRuleNumber(written) : { value: written };
    const subject = rule === undefined ? key.name : `${key.name}=${rule}`;
    const count = (counts.get(subject) ?? 0) + 1;
    counts.set(subject, count);

    const faults = [
      valueFault(key, value, written) ?? (rule === undefined ? undefined : ruleFault(key, rule, value)),
      occurrenceFault(key, count, rule),
      hasStrayHash(value) ? strayHash(name) : undefined,
    ];
    for (const fault of faults) if (fault) report(fault, index);
  });
}

function valueFault({ name, syntax, occurs }: Key, value: string, written: string): Fault | undefined {
  const cleared = syntax.quoted && value === '""';
  if (!cleared && syntax.parse(value) === undefined) {
    const example = `${name}=${occurs === 'per-rule' ? '1,' : ''}${syntax.example};`;
    return {
      code: syntax.code ?? 'bad-value',
      message: {
        en: `${name}=${excerpt(written)} is not valid.`,
        ja: `${name}=${excerpt(written)} の値が正しくありません。`,
      },
      hint: {
        en: `${name} takes ${syntax.expected.en}. For example: ${example}`,
        ja: `${name} に指定できる値: ${syntax.expected.ja}。例: ${example}`,
      },
    };
  }
  const { maxBytes = Infinity } = syntax;
  const bytes = value.length * 2 > maxBytes ? shiftJisLength(unquoteValue(value)) : 0;
  if (bytes <= maxBytes) return undefined;
  return {
    code: 'too-long',
    message: {
      en: `The value of ${name} has ${bytes} bytes; the limit is ${maxBytes}.`,
      ja: `${name} の値は ${bytes} バイトで、上限の ${maxBytes} バイトを超えています。`,
    },
  };
}

function ruleFault(key: Key, rule: number, value: string): Fault | undefined {
  const isUndefined = key.name === 'sd' && key.syntax.parse(value) === 'undefined';
  if (isUndefined ? rule === 0 : within(rule, 1, scheduleRules)) return undefined;
  return {
    code: 'bad-rule-number',
    message: {
      en: `This ${key.name} cannot have the rule number ${rule}.`,
      ja: `この ${key.name} にルール番号 ${rule} は指定できません。`,
    },
    hint: {
      en: `Rules are numbered 1 to ${scheduleRules}. An undefined schedule is written sd=0,ud;`,
      ja: `ルール番号は 1～${scheduleRules} です。スケジュールを未定義にするには sd=0,ud; と記述します。`,
    },
  };
}

function occurrenceFault({ name, occurs, atMost }: Key, count: number, rule?: number): Fault | undefined {
  if (occurs === 'repeated') {
    if (count - 1 !== atMost) return undefined;
    return {
      code: 'too-many',
      message: {
        en: `${name} may be given at most ${atMost} times.`,
        ja: `${name} は ${atMost} 個まで指定できます。`,
      },
    };
  }
  if (count === 1) return undefined;
  return {
    code: 'duplicate-key',
    message:
      rule === undefined
        ? { en: `${name} is given more than once.`, ja: `${name} が重複しています。` }
        : {
            en: `${name} is given more than once for rule ${rule}.`,
            ja: `ルール ${rule} の ${name} が重複しています。`,
          },
    hint: { en: 'Keep one of the lines.', ja: 'どれか 1 行だけを残してください。' },
  };
}

function unknownKey(name: string): Fault {
  const shown = excerpt(name);
  return {
    code: 'unknown-key',
    message: {
      en: `${shown} is not a key that Yakan knows. It is kept, and has no effect.`,
      ja: `${shown} は Yakan が認識しないパラメーターです。保存されますが、動作には影響しません。`,
    },
    hint: {
      en: 'Check its spelling; keys are in lower case.',
      ja: 'つづりを確認してください。小文字で記述します。',
    },
  };
}

function misplacedKey(name: string, type: string): Fault {
  return {
    code: 'misplaced-key',
    message: {
      en: `${name} does not apply to this unit of type ${type}. It is kept, and has no effect.`,
      ja: `${name} はこのユニット (種別 ${type}) では使われません。保存されますが、動作には影響しません。`,
    },
  };
}

function strayHash(name: string): Fault {
  return {
    code: 'stray-hash',
    message: {
      en: `A # in ${name} escapes nothing. It is taken as a hash.`,
      ja: `${name} にエスケープされていない # があります。文字の # として扱います。`,
    },
    hint: { en: 'Write ## for a hash.', ja: '# は ## と記述してください。' },
  };
}
