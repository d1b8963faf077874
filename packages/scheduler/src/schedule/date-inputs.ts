import {
  childPath,
  findUnit,
  isJobnet,
  type JobGroup,
  type Jobnet,
  lineage,
  parentPath,
  type PlacedUnit,
  resolvePath,
  type UnitPath,
} from '@yakan/core-model';

const calendarTexts = new WeakMap<JobGroup, string>();

/**
 * All that a jobnet's dates depend on, as comparable text by the unit that holds it: the rules of the jobnet
 * and of those above it, the calendars that they inherit or name, and the same for the jobnets that they exclude.
 */
export function dateInputs(root: JobGroup, path: UnitPath): Map<UnitPath, string> {
  const inputs = new Map<UnitPath, string>();
  const paths = new Set([path]);
  for (const each of paths) {
    const line = lineage(root, each);
    if (!line) inputs.set(each, 'missing');
    for (const { path: at, unit } of line ?? []) {
      if (unit.kind === 'job-group') inputs.set(at, calendarText(unit));
      if (!isJobnet(unit)) continue;
      const { calendarGroup, exclusiveJobnet } = unit.schedule;
      inputs.set(at, JSON.stringify(unit.schedule));
      if (calendarGroup !== undefined) paths.add(resolvePath(calendarGroup));
      if (exclusiveJobnet !== undefined) paths.add(childPath(parentPath(at), exclusiveJobnet));
    }
  }
  return inputs;
}

/** The nested jobnets that do not simply run whenever their parent does. */
export function* scheduledJobnetsBelow(root: JobGroup, path: UnitPath): Generator<PlacedUnit<Jobnet>> {
  const parent = findUnit(root, path);
  for (const unit of parent && isJobnet(parent) ? parent.children.filter(isJobnet) : []) {
    const { followsParent, expiresOn, exclusiveJobnet, undefined: isUndefined } = unit.schedule;
    const placed = { path: childPath(path, unit.name), unit };
    if (!followsParent || isUndefined || (expiresOn ?? exclusiveJobnet) !== undefined) yield placed;
    yield* scheduledJobnetsBelow(root, placed.path);
  }
}

function calendarText(group: JobGroup): string {
  let text = calendarTexts.get(group);
  if (text === undefined) {
    const { dates, weekdays, ...base } = group.calendar;
    text = JSON.stringify([[...dates].sort(([a], [b]) => a - b), Object.entries(weekdays).sort(), base]);
    calendarTexts.set(group, text);
  }
  return text;
}
