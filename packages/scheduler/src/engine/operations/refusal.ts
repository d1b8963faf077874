import { type Message, statusWord, YakanError } from '@yakan/core-model';
import type { UnitRef } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';

/** An operation does not fit the unit's state: says which state, and what is needed. */
export function refusal(view: ServiceView, ref: UnitRef, why: Message): YakanError {
  const { status } = view.unit(ref);
  return new YakanError('wrong-state', {
    en: `${ref.path} (${ref.execId}) is ${status}: ${why.en}.`,
    ja: `${ref.path}（${ref.execId}）は${statusWord(status, 'ja')}です。${why.ja}。`,
  });
}

export function wrongType(ref: Pick<UnitRef, 'path'>, why: Message): YakanError {
  return new YakanError('wrong-unit-type', { en: `${ref.path}: ${why.en}.`, ja: `${ref.path}: ${why.ja}。` });
}

export function requireNotSuspended(view: ServiceView, ref: UnitRef): void {
  const { path } = view.run(ref.execId);
  if (!view.registrations.get(path)?.suspended) return;
  throw refusal(view, ref, {
    en: `${path} is suspended; resume it with ajssuspend -C`,
    ja: `${path} はサスペンド中です。ajssuspend -C で解除してください`,
  });
}
