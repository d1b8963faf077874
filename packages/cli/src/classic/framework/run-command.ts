import { asYakanError, type ErrorCode, YakanError } from '@yakan/core-model';
import { createClient } from '@yakan/service/client/client.ts';
import { type ClassicCommand, type Invocation, sharedValues } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { type Arguments, parseArguments } from '../../arguments/parse-arguments.ts';
import { readUnitOperand, serviceOf } from '../../arguments/unit-operand.ts';
import { helpHint, printFailure } from '../../terminal/failure.ts';
import { say } from '../../terminal/language.ts';
import { printLines, printNote } from '../../terminal/output.ts';
import { runMain } from '../../terminal/run-main.ts';
import { FAILURES, WARNING_ID } from './failure-table.ts';
import { helpLines } from './help.ts';
import { adoptLocale } from './legacy-locale.ts';

/** Failures that are not about one operand, and would only be repeated for each of the others. */
const ENDS_THE_COMMAND: readonly ErrorCode[] = ['not-running', 'not-authenticated', 'bad-setting'];

export async function runCommand(command: ClassicCommand, words: readonly string[]): Promise<void> {
  const report = reporterFor(command);
  await runMain(async () => {
    const parsed = parseOrPointToHelp(command, adoptLocale(words));
    if (parsed === 'help') {
      printLines(helpLines(command));
      return;
    }
    requireOwnHost(process.env.JP1_HOSTNAME, 'JP1_HOSTNAME', process.env);
    await command.run(invocationOf(command, parsed, report));
  }, report);
}

/** Of several failures, the highest exit code is kept. */
function reporterFor({ failureExitCode }: ClassicCommand): (error: unknown) => void {
  return (thrown) => {
    const error = asYakanError(thrown);
    // A newer manager may send a code that this program does not know.
    const { id, exitCode } = error.code in FAILURES ? FAILURES[error.code] : FAILURES.internal;
    printFailure(error, id);
    process.exitCode = Math.max(Number(process.exitCode ?? 0), failureExitCode?.(error.code) ?? exitCode);
  };
}

function parseOrPointToHelp(command: ClassicCommand, words: readonly string[]): Arguments | 'help' {
  try {
    return parseArguments(command, words);
  } catch (error) {
    const { code, text, hint } = asYakanError(error);
    throw new YakanError(code, text, hint ?? helpHint(command.name));
  }
}

function invocationOf(
  command: ClassicCommand,
  { options, operands }: Arguments,
  report: (error: unknown) => void,
): Invocation<Arguments['options']> {
  const { env } = process;
  const shared = sharedValues(command, options);
  const takesExecId = command.operands?.kind === 'generation';

  async function each<Item, Result>(
    items: readonly Item[],
    work: (item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    for (const item of items) {
      try {
        results.push(await work(item));
      } catch (error) {
        if (ENDS_THE_COMMAND.includes(asYakanError(error).code)) throw error;
        report(error);
      }
    }
    return results;
  }

  return {
    options,
    operands,
    client: createClient(env),
    service: serviceOf(shared, env),
    each,
    eachUnit: (work) => each(operands, (operand) => work(readUnitOperand(operand, takesExecId, shared, env))),
    unitNamed(name) {
      const { service, unit } = readUnitOperand(name, false, shared, env);
      return { service, unit };
    },
    report,
    settle({ done, failures }) {
      for (const { error } of failures) report(new YakanError(error.code, error.text, error.hint));
      return done;
    },
    warn: (message) => printNote(`${WARNING_ID} ${say(message)}`),
  };
}
