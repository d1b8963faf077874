import { isJobnet, type Message } from '@yakan/core-model';
import { excerpt, type Fault } from '../diagnostic.ts';
import { UNIT_KEYS } from '../keys/common-keys.ts';
import { CONTAINERS } from '../keys/kind-sets.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import type { UnitCheck } from './unit-check.ts';

const HARMLESS: Message = {
  en: 'Yakan runs the units all the same. JP1 writes el=name,type,+H+V; for each child.',
  ja: '実行には影響しません。JP1 では直下のユニットごとに el=名前,種別,+H+V; を記述します。',
};

/** A file written by hand often has none anywhere, so this is said once a file. */
export const NO_ELEMENTS: Fault = {
  code: 'element-mismatch',
  message: {
    en: 'This unit has no el lines. Later units without any are not reported.',
    ja: 'このユニットには el がありません。以降、el がないユニットは報告しません。',
  },
  hint: HARMLESS,
};

/** How many children a container has, and whether its `el` lines agree with them. */
export function checkChildren(check: UnitCheck): void {
  const { unit, children, report } = check;
  if (!CONTAINERS.includes(unit.kind)) return;
  const limit = isJobnet(unit) ? DEFINITION_LIMITS.jobnetChildren : DEFINITION_LIMITS.startConditionEvents;
  if (unit.kind !== 'job-group' && children.length > limit) {
    report({
      code: 'too-many',
      message: {
        en: `${excerpt(unit.name)} holds ${children.length} units; the limit is ${limit}.`,
        ja: `${excerpt(unit.name)} の直下のユニット数 ${children.length} が上限の ${limit} を超えています。`,
      },
    });
  }
  checkElements(check);
}

// The nested blocks are the truth, and an `el` line only places an icon, so a mismatch is harmless.
function checkElements({ unit, values, children, report }: UnitCheck): void {
  const unlisted = new Map(children.map((child) => [child.name, child.type]));
  for (const { value, index } of values.entries(UNIT_KEYS.el)) {
    const type = unlisted.get(value.name);
    unlisted.delete(value.name);
    if (type === value.type) continue;
    const [name, listed, actual] = [excerpt(value.name), excerpt(value.type), excerpt(type ?? '')];
    const message =
      type === undefined
        ? {
            en: `el lists ${name}, which is not a child of this unit or is listed already.`,
            ja: `el の ${name} は、直下に定義されていないか、重複しています。`,
          }
        : {
            en: `el gives ${name} the type ${listed}, but its own ty is "${actual}", which counts.`,
            ja: `el では ${name} の種別が ${listed} ですが、ユニット自身の ty「${actual}」に従います。`,
          };
    report({ code: 'element-mismatch', message }, index);
  }
  if (unlisted.size === 0) return;
  if (!values.has(UNIT_KEYS.el)) {
    report(NO_ELEMENTS);
    return;
  }
  const names = excerpt([...unlisted.keys()].join(', '));
  report({
    code: 'element-mismatch',
    message: {
      en: `${excerpt(unit.name)} has no el line for ${names}.`,
      ja: `${excerpt(unit.name)} に ${names} の el がありません。`,
    },
    hint: HARMLESS,
  });
}
