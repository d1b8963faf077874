import { managerStatus } from './manager/status.ts';
import type { Operation } from './operation.ts';
import { getRun } from './runs/get.ts';
import { readOutput } from './runs/output.ts';
import { enterRegistration } from './registrations/enter.ts';
import { leaveRegistration } from './registrations/leave.ts';
import { showRuns } from './runs/show.ts';
import { waitForRun } from './runs/wait.ts';
import { watchRun } from './runs/watch.ts';
import { readCalendars } from './units/calendar.ts';
import { checkUnits } from './units/check.ts';
import { copyUnits } from './units/copy.ts';
import { defineUnits } from './units/define.ts';
import { deleteUnits } from './units/delete.ts';
import { describeUnits } from './units/describe.ts';
import { editUnits } from './units/edit.ts';
import { exportUnits } from './units/export.ts';
import { listUnits } from './units/list.ts';
import { findMacros } from './units/macros.ts';

/** Each is served as `POST /api/v1/<name>`. Names and members are only ever added. */
export const OPERATIONS = {
  'manager/status': managerStatus,

  'units/list': listUnits,
  'units/check': checkUnits,
  'units/define': defineUnits,
  'units/export': exportUnits,
  'units/describe': describeUnits,
  'units/macros': findMacros,
  'units/calendar': readCalendars,
  'units/edit': editUnits,
  'units/copy': copyUnits,
  'units/delete': deleteUnits,

  'runs/get': getRun,
  'runs/output': readOutput,
  'registrations/enter': enterRegistration,
  'registrations/leave': leaveRegistration,

  'runs/show': showRuns,
  'runs/wait': waitForRun,
  'runs/watch': watchRun,
};

/** The request and the response of each operation, for typed clients. */
export type Api = {
  [Name in keyof typeof OPERATIONS]: (typeof OPERATIONS)[Name] extends Operation<
    infer Request,
    infer Response
  >
    ? { request: Request; response: Response }
    : never;
};
