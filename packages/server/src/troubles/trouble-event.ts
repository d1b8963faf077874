import { type Message, type NewEvent, SEVERITIES } from '@yakan/core-model';
import type { Trouble, TroubleKind, TroubleSources } from './trouble.ts';

/** What it is about, as events name it. */
export function subjectOf({ unit, host = '' }: Trouble): string {
  return unit ? `${unit.service}:${unit.path}` : host;
}

/** One sentence that says it all. */
export function troubleText(trouble: Trouble, { title }: TroubleKind): Message {
  const { unit, reason } = trouble;
  const name = unit?.execId ? `${subjectOf(trouble)}:${unit.execId}` : subjectOf(trouble);
  return { en: `${name} ${title.en} (${reason.en}).`, ja: `${name} ${title.ja}（${reason.ja}）` };
}

export function troubleEvent(
  trouble: Trouble,
  kind: TroubleKind,
  { clock, rules }: TroubleSources,
): NewEvent {
  const { unit, reason, affects } = trouble;
  const name = subjectOf(trouble);
  const type = unit ? (unit.isJob ? 'JOB' : 'JOBNET') : 'HOST';
  return {
    id: kind.eventId,
    issuedAt: clock.now(),
    source: { host: rules.hostName },
    message: troubleText(trouble, kind).en,
    unit: unit && { service: unit.service, path: unit.path },
    affects,
    attributes: {
      SEVERITY: SEVERITIES[trouble.level],
      PRODUCT_NAME: '/HITACHI/JP1/AJS2',
      OBJECT_TYPE: type,
      OBJECT_NAME: name,
      OCCURRENCE: 'EXCEPTION',
      ...(unit && { ROOT_OBJECT_TYPE: 'JOBNET', ROOT_OBJECT_NAME: `${unit.service}:${unit.root}` }),
      ...(unit?.execId && { A3: unit.execId }),
      YAKAN_OCCASION: trouble.kind,
      YAKAN_TROUBLE: kind.title.en,
      YAKAN_TROUBLE_JA: kind.title.ja,
      YAKAN_REASON: reason.en,
      YAKAN_REASON_JA: reason.ja,
      YAKAN_ADVICE: kind.advice.en,
      YAKAN_ADVICE_JA: kind.advice.ja,
    },
  };
}
