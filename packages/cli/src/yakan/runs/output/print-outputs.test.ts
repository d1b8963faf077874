import { Writable } from 'node:stream';
import { MINUTE_MS } from '@yakan/core-model';
import { net, shellJob } from '../../../../../../test/support/definitions.ts';
import { waitFor } from '../../../../../../test/support/wait-for.ts';
import { TestManager } from '../../../../../server/src/manager.fixture.ts';
import type { Subject } from '../../../terminal/job-output/kept-stream.ts';
import { type OutputChoice, printOutputs } from './print-outputs.ts';

let manager: TestManager;
let subject: Subject;

beforeAll(async () => {
  manager = await TestManager.start();
  const text = 'if [ -e tried ]; then echo second; else touch tried; echo first; exit 1; fi';
  await manager.define(net('net', shellJob('flaky', text, 'abr=y', 'rec=1', 'rei=1')));
  const execId = await manager.enter('/net');
  subject = { client: { call: (name, request) => manager.call(name, request) }, execId, unit: '/net' };
});
afterAll(() => manager.stop());

function printing(choice: OutputChoice) {
  let text = '';
  const stdout = new Writable({ write: (chunk, _, done) => ((text += chunk), done()) });
  return { soFar: () => text, all: printOutputs(subject, choice, { stdout }).then(() => text) };
}

it('follows a job through an automatic retry, and keeps each attempt', async () => {
  const [first, second] = ['==> /net/flaky <==\nfirst\n', '==> /net/flaky (attempt 2) <==\nsecond\n'];
  const following = printing({ follow: true });
  await waitFor(() => following.soFar() === first);
  await waitFor(async () => (await manager.call('runs/get', { unit: '/net' })).run.units[0].waitsFor);
  manager.clock.advance(MINUTE_MS);

  expect(await following.all).toBe(first + second);
  expect(await printing({}).all).toBe(second);
  expect(await printing({ attempt: 1 }).all).toBe(first);
});
