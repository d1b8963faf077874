import { z } from 'zod';
import { mirroring } from './parts.ts';
import { pollRequest } from './polls.ts';
import { endedReport } from './reports.ts';

it('refuses to compile a schema that would drop an optional member, at any depth', () => {
  interface Model {
    readonly files: readonly { readonly path: string; readonly append?: boolean }[];
  }
  const forgetful = z.object({ files: z.array(z.object({ path: z.string() })) });
  // @ts-expect-error The schema lacks `append`.
  const schema = mirroring<Model>()(forgetful);
  expect(schema.parse({ files: [{ path: 'a', append: true }] })).toEqual({ files: [{ path: 'a' }] });
});

it('reads a poll that has members which this manager does not know', () => {
  const poll = { holding: ['a'], killing: [], sentAt: 5 };
  expect(pollRequest.parse({ ...poll, takesPrechecks: true })).toEqual(poll);
});

it('keeps every member of an end, which the spool reads with the same schema as the manager', () => {
  const outcome = { kind: 'exited', code: 0, macros: { AJS2A: '1' }, facts: { EVID: '2' } };
  const report = { kind: 'ended', attemptId: 'a', endedAt: 9, outcome, written: { stdout: 3, stderr: 0 } };
  expect(endedReport.parse(report)).toEqual(report);
});
