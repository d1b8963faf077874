import { type Day, parseClockMinutes, parseDay, resolvePath } from '@yakan/core-model';
import { wallClock } from '@yakan/scheduler';
import { RE2JS } from 're2js';
import { z } from 'zod';
import { STATUS_GROUPS, STATUSES } from './constants.ts';
import { parametersOf, serviceName, type WebRequest } from './endpoint.ts';
import { ParameterError } from './errors.ts';
import { constant, dateTime, execId, required, text } from './parameters.ts';

export type TextFilter = (value: string) => boolean;

const MATCH_METHODS = {
  NO: undefined,
  EQ: (wanted) => (value) => value === wanted,
  NE: (wanted) => (value) => value !== wanted,
  BW: (wanted) => (value) => value.startsWith(wanted),
  EW: (wanted) => (value) => value.endsWith(wanted),
  CO: (wanted) => (value) => value.includes(wanted),
  NC: (wanted) => (value) => !value.includes(wanted),
  RE: wildcardFilter,
} satisfies Record<string, ((wanted: string) => TextFilter) | undefined>;

/** Despite its name, `RE` knows only `*`, `?` and `\`. Unlike in commands, brackets are plain text. */
function wildcardFilter(wildcard: string): TextFilter {
  const source = wildcard.replace(/\\(.)|./gsu, (part, escaped?: string) =>
    part === '*' ? '.*' : part === '?' ? '.' : RE2JS.quote(escaped ?? part),
  );
  const pattern = RE2JS.compile(source, RE2JS.DOTALL);
  return (value) => pattern.matches(value);
}

const matchMethod = constant(MATCH_METHODS).optional();

const QUERY = {
  serviceName,
  mode: z.enum(['search']),
  location: text(930).startsWith('/', '/group/jobnet'),
  searchLowerUnits: constant({ YES: true, NO: false }).default(false),
  searchTarget: z.enum(['DEFINITION', 'DEFINITION_AND_STATUS']).default('DEFINITION_AND_STATUS'),
  unitName: text(930).optional(),
  unitNameMatchMethods: matchMethod,
  unitComment: text(255).optional(),
  unitCommentMatchMethods: matchMethod,
  execHost: text(255).optional(),
  execHostMatchMethods: matchMethod,
  unitType: constant({
    NO: undefined,
    GROUP: 'groups',
    ROOT: 'root-jobnets',
    NET: 'jobnets',
    JOB: 'jobs',
  }).optional(),
  generation: z.enum(['STATUS', 'RESULT', 'PERIOD', 'EXECID', 'NO']).default('STATUS'),
  execID: execId.optional(),
  periodBegin: dateTime.optional(),
  periodEnd: dateTime.optional(),
  status: z
    .enum(['NO', 'NOENTRY', 'UNREGISTERED', ...Object.keys(STATUS_GROUPS), ...Object.values(STATUSES)])
    .default('NO'),
  delayStatus: constant({ NO: undefined, START: ['start'], END: ['end'], YES: ['start', 'end'] }).optional(),
  holdPlan: constant({ NO: undefined, PLAN_NONE: false, PLAN_YES: true }).optional(),
  releaseInfoSearchMethods: z.enum(['NO', 'ID']).default('NO'),
  releaseID: text(30).optional(),
  /** The members of connections are always given. */
  searchConnectInfo: z.enum(['YES', 'NO']).optional(),
};

type Query = z.output<z.ZodObject<typeof QUERY>>;

export type GenerationChoice =
  | { readonly kind: 'none' | 'current' | 'result' | 'all' }
  | { readonly kind: 'one'; readonly execId: string }
  | { readonly kind: 'period'; readonly from: number; readonly to: number };

export interface UnitQuery extends Pick<
  Query,
  'serviceName' | 'location' | 'searchLowerUnits' | 'unitType' | 'delayStatus' | 'holdPlan'
> {
  readonly name?: TextFilter;
  readonly comment?: TextFilter;
  readonly host?: TextFilter;
  readonly generations: GenerationChoice;
  readonly statuses?: readonly string[];
  readonly onlyUnregistered: boolean;
  readonly releaseId?: string;
}

export function unitQueryOf(request: WebRequest): UnitQuery {
  const query = parametersOf(request, QUERY);
  const { status, releaseInfoSearchMethods, releaseID } = query;
  const filter = (name: 'unitName' | 'unitComment' | 'execHost'): TextFilter | undefined => {
    const [method, wanted] = [query[`${name}MatchMethods`], query[name]];
    if (method && wanted === undefined) throw new ParameterError('unmatched', name);
    return method?.(wanted ?? '');
  };
  if (releaseInfoSearchMethods === 'ID' && !releaseID) throw new ParameterError('unmatched', 'releaseID');
  const onlyUnregistered = status === 'NOENTRY' || status === 'UNREGISTERED';
  return {
    ...query,
    location: resolvePath(query.location),
    name: filter('unitName'),
    comment: filter('unitComment'),
    host: filter('execHost'),
    generations: generationChoice(query, request.manager.rules.zone),
    statuses: status === 'NO' || onlyUnregistered ? undefined : (STATUS_GROUPS[status] ?? [status]),
    onlyUnregistered,
    releaseId: releaseInfoSearchMethods === 'ID' ? releaseID : undefined,
  };
}

function generationChoice(query: Query, zone: string): GenerationChoice {
  const { searchTarget, generation } = query;
  if (searchTarget === 'DEFINITION') return { kind: 'none' };
  if (generation === 'EXECID') return { kind: 'one', execId: required(query.execID, 'execID') };
  if (generation !== 'PERIOD')
    return { kind: ({ STATUS: 'current', RESULT: 'result', NO: 'all' } as const)[generation] };

  const at = (name: 'periodBegin' | 'periodEnd', laterMinutes: number): number => {
    const { date, time } = required(query[name], name);
    return wallClock(parseDay(date) as Day, (parseClockMinutes(time) ?? 0) + laterMinutes, zone);
  };
  // The period takes in the whole of its last minute.
  const [from, to] = [at('periodBegin', 0), at('periodEnd', 1) - 1];
  if (from > to) throw new ParameterError('range', 'periodEnd');
  return { kind: 'period', from, to };
}
