import { type Language, MINUTE_MS } from '@yakan/core-model';
import { AGENT_POLL_ROUTE, AGENT_REPORT_ROUTE } from '@yakan/protocol/agent/protocol.ts';
import type { Api, Listing } from '@yakan/server';
import type { TestEngine } from '../../../../../scheduler/src/engine.fixture.ts';
import { TestManager } from '../../../../../server/src/manager.fixture.ts';
import { listingOf } from '../../../../../server/src/runs/listing/listing.fixture.ts';
import { sharedValues } from '../../../arguments/declaration.ts';
import { parseArguments } from '../../../arguments/parse-arguments.ts';
import { readUnitOperand } from '../../../arguments/unit-operand.ts';
import ajsshow from '../ajsshow.ts';
import { presentationFor } from './presentation.ts';
import { checkOptions, requestFor } from './request.ts';
import { rowsOf } from './row.ts';

/** The lines that a command line prints. Double quotes keep words together. */
export async function show(
  ask: (request: Api['runs/show']['request']) => Listing | Promise<Listing>,
  line: string,
  language: Language = 'en',
) {
  const words = line.match(/(?:[^\s"]|"[^"]*")+/g).map((word) => word.replaceAll('"', ''));
  const { options, operands } = parseArguments(ajsshow, words);
  checkOptions(options);
  const presentation = presentationFor(options);
  const lines: string[] = [];
  for (const operand of operands) {
    const target = readUnitOperand(operand, true, sharedValues(ajsshow, options), {});
    const request = requestFor(options, target, presentation.details);
    lines.push(...(await presentation.lines(rowsOf(await ask(request), language), request)));
  }
  return lines;
}

export const showOf = (engine: TestEngine, line: string, language?: Language) =>
  show((request) => listingOf(engine, request), line, language);

/** A manager whose jobs take just as long as the test says, since the test speaks the agent's protocol. */
export class Nights {
  private constructor(readonly manager: TestManager) {}

  static async start(now: string) {
    return new Nights(await TestManager.start({ now: `${now.replace(' ', 'T')}+09:00`, agent: false }));
  }

  show(line: string, language?: Language) {
    return show((request) => this.manager.call('runs/show', request), line, language);
  }

  /** `2010-07-21 10:00`, in Tokyo. */
  async passTo(time: string) {
    this.manager.clock.set(`${time.replace(' ', 'T')}+09:00`);
    await this.manager.call('units/list', { unit: '/' });
  }

  /** Starts the job now, and ends it so much later. */
  async work(path: string, minutes: number, code = 0) {
    const { clock } = this.manager;
    const { assignments } = await this.asAgent(AGENT_POLL_ROUTE, { holding: [], killing: [] });
    const { attemptId } = assignments.find(({ task }) => task.variables.AJSJOBNAME === path);
    const startedAt = clock.now();
    clock.advance(minutes * MINUTE_MS);
    const outcome = { kind: 'exited', code };
    await this.asAgent(AGENT_REPORT_ROUTE, {
      reports: [{ kind: 'ended', attemptId, startedAt, endedAt: clock.now(), outcome }],
    });
  }

  private async asAgent(route: string, body: object) {
    const response = await fetch(`${this.manager.url}${route}`, {
      method: 'POST',
      headers: { authorization: 'Bearer agent-token', 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }
}
