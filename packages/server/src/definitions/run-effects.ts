import { findUnit, formatDay, type Period, type Slices, type UnitPath, YakanError } from '@yakan/core-model';
import {
  type DateChange,
  type Edit,
  type EditPreview,
  orFault,
  previewEditsInSlices,
  type RegistrationPreview,
  type ServiceView,
} from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import { errorBody, type ErrorBody } from '../operation/errors.ts';
import { planVersion } from './plan-version.ts';

export interface RunEffects {
  readonly period: { readonly from: string; readonly to: string };
  readonly dates: readonly DateChange[];
  readonly registered: readonly RegistrationPreview[];
  readonly blocked: EditPreview['blocked'];
  /** Why the state of a jobnet forbids applying this now. */
  readonly refusal?: ErrorBody;
}

/** Whether the caller may be told of a unit in a preview. What is new is their own. */
export function visibleInPreview(view: ServiceView): (unit: { readonly path: UnitPath }) => boolean {
  const { definitions } = view;
  const visibility = visibilityOf(view);
  return ({ path }) => !findUnit(definitions, path) || visibility.sees(path);
}

/** What an edit would do to runs, and the version with which to make it. The slices are for `betweenTurns`. */
export function runEffects(
  view: ServiceView,
  edit: Edit,
  period: Period,
  datesOf?: UnitPath,
): Slices<{ readonly version: string; readonly effects: RunEffects }> {
  const { definitions } = view;
  const visible = visibleInPreview(view);
  const preview = orFault(() => previewEditsInSlices(view, edit, period, datesOf));
  return (function* () {
    const isRefused = preview instanceof YakanError;
    const { dates, registered, blocked } = isRefused
      ? { dates: [], registered: [], blocked: [] }
      : yield* preview;
    const starting = registered.flatMap(({ path, startsAtOnce }) => (startsAtOnce ? path : []));
    return {
      version: planVersion(definitions, starting),
      effects: {
        period: { from: formatDay(period.first), to: formatDay(period.last) },
        dates: dates.filter(visible),
        registered: registered.filter(visible),
        blocked: blocked.filter(({ path, through }) =>
          [path, ...through].every((each) => visible({ path: each })),
        ),
        refusal: isRefused ? errorBody(preview) : undefined,
      },
    };
  })();
}
