import * as actions from './actions/operations.ts';
import * as agents from './agents/operations.ts';
import * as calendars from './calendars/operations.ts';
import * as webConsole from './console/operations.ts';
import * as definitions from './definitions/operations.ts';
import * as events from './events/operations.ts';
import * as history from './history/operations.ts';
import type { Call, Operation } from './operation/operation.ts';
import * as queues from './queues/operations.ts';
import * as registrations from './registrations/operations.ts';
import * as runs from './runs/operations.ts';
import * as services from './services/operations.ts';
import * as troubles from './troubles/operations.ts';
import * as users from './users/operations.ts';

/** Each feature's operations.ts exports its operations, and nothing else. */
const FEATURES = [
  actions,
  agents,
  calendars,
  webConsole,
  definitions,
  events,
  history,
  queues,
  registrations,
  runs,
  services,
  troubles,
  users,
] as const;

type Members<Feature> = Feature extends unknown ? Feature[keyof Feature] : never;
type Declared = Members<(typeof FEATURES)[number]>;

/** Each is served as `POST /api/v1/<name>`. Names and members are only ever added. */
export const OPERATIONS = Object.fromEntries(
  FEATURES.flatMap((feature: Record<string, Declared>) => Object.values(feature)).map((each) => [
    each.name,
    each,
  ]),
) as { readonly [Each in Declared as Each['name']]: Each };

/** The core with every part that some operation names. */
export type WholeManager = Declared['serve'] extends (call: Call<infer Parts>, body: unknown) => unknown
  ? Call<Parts>['manager']
  : never;

/** The request and the response of each operation, for typed clients. */
export type Api = {
  [Name in keyof typeof OPERATIONS]: (typeof OPERATIONS)[Name] extends Operation<
    string,
    infer Request,
    infer Response,
    never
  >
    ? { request: Request; response: Response }
    : never;
};
