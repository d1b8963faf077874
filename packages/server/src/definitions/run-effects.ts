import {
  findUnit,
  formatDay,
  type JobGroup,
  type Period,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import {
  type DateChange,
  dateChanges,
  orFault,
  previewEdits,
  type RegistrationPreview,
  type ServiceView,
} from '@yakan/scheduler';
import { sightOf } from '../access/sight.ts';
import { errorBody, type ErrorBody } from '../api/errors.ts';

export interface RunEffects {
  readonly period: { readonly from: string; readonly to: string };
  readonly dates: readonly DateChange[];
  readonly registered: readonly RegistrationPreview[];
  /** Why the state of a jobnet forbids applying this now. */
  readonly refusal?: ErrorBody;
}

/** Whether the caller may be told of a unit in a preview. What is new is their own. */
export function visibleInPreview(view: ServiceView): (unit: { readonly path: UnitPath }) => boolean {
  const sight = sightOf(view);
  return ({ path }) => !findUnit(view.definitions, path) || sight.sees(path);
}

/** What edited definitions would do to run dates, and to the jobnets that are registered. */
export function runEffects(view: ServiceView, after: JobGroup, period: Period): RunEffects {
  const { definitions: before, rules, registrations } = view;
  const visible = visibleInPreview(view);
  const dates = dateChanges({
    before,
    after,
    period,
    zone: rules.zone,
    hours: rules.scheduleHours,
    registeredOn: (path) => registrations.get(path)?.plan?.entry.day,
  });
  const preview = orFault(() => previewEdits(view, after));
  return {
    period: { from: formatDay(period.first), to: formatDay(period.last) },
    dates: dates.filter(visible),
    ...(preview instanceof YakanError
      ? { registered: [], refusal: errorBody(preview) }
      : { registered: preview.filter(visible) }),
  };
}
