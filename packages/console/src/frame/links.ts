import type { UnitPath } from '@yakan/core-model';
import { useMemo } from 'react';
import { useSearch } from 'wouter/use-browser-location';
import { useLocation } from 'wouter';

export type RunTab = 'jobs' | 'map' | 'timeline';

/** The URL of each view, below `/s/SERVICE`. Unit names go in the query, where any character is safe. */
export const links = {
  tonight: (): string => '/',
  run: (execId: string, tab: RunTab = 'jobs', unit?: UnitPath): string =>
    to(`/runs/${execId}/${tab}`, { unit }),
  job: (execId: string, unit: UnitPath): string => to(`/runs/${execId}/job`, { unit }),
  map: (unit: UnitPath): string => to('/map', { unit }),
  timeline: (execId: string, jobnet: UnitPath): string => to(`/runs/${execId}/timeline`, { in: jobnet }),
  history: (unit?: UnitPath): string => to('/history', { unit }),
  calendar: (unit?: UnitPath, date?: string): string => to('/calendar', { unit, date }),
  whatIf: (): string => '/calendar/what-if',
  definitions: (unit?: UnitPath): string => to('/definitions', { unit }),
};

/** The parameters in the URL's query, and the function that changes some. Undefined or empty removes one. */
export function useParameters(): [
  Readonly<Partial<Record<string, string>>>,
  (changed: Readonly<Record<string, string | undefined>>, history?: 'replace' | 'push') => void,
] {
  const search = useSearch();
  const [path, navigate] = useLocation();
  const parameters = useMemo(() => parse(search), [search]);
  return [
    parameters,
    (changed, history = 'replace') =>
      navigate(to(path, { ...parse(location.search), ...changed }), { replace: history === 'replace' }),
  ];
}

function parse(search: string): Record<string, string> {
  return Object.fromEntries(new URLSearchParams(search));
}

function to(path: string, parameters: Readonly<Record<string, string | undefined>>): string {
  const given = Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString().replaceAll('%2F', '/')}` : path;
}
