import { outputClosed, printNote } from '../../terminal/output.ts';
import { findSubject } from './find-subject.ts';
import { printOutputs, type Sinks } from './output/print-outputs.ts';

export interface LogsOptions {
  readonly next?: true;
  readonly follow?: true;
  readonly attempt?: number;
  readonly stdout?: true;
  readonly stderr?: true;
  readonly tail?: number;
}

export async function logs(operand: string, options: LogsOptions): Promise<void> {
  const subject = await findSubject(operand, { next: options.next, onOutage: options.follow && printNote });
  try {
    await printOutputs(subject, options, sinksOf(options), outputClosed);
  } catch (error) {
    if (!outputClosed.aborted) throw error;
  }
}

/** Both streams keep their own way. One that is asked for by itself is the result, so it can be piped. */
function sinksOf({ stdout, stderr }: LogsOptions): Sinks {
  if (stdout) return { stdout: process.stdout };
  return stderr ? { stderr: process.stdout } : { stdout: process.stdout, stderr: process.stderr };
}
