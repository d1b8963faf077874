import type { Report } from '@yakan/protocol/agent/protocol.ts';
import { keptOutput } from './kept-output.ts';
import { measureKept } from './output-limit.ts';

/** Adds to the end of a process how much of its output is kept. */
export function withSizes(report: Report, outputDir: string, limitBytes: number): Report {
  if (report.kind !== 'ended' || !report.launched) return report;
  const { stdout, stderr } = keptOutput(outputDir, report.attemptId);
  try {
    const written = {
      stdout: measureKept(stdout, limitBytes).length,
      stderr: measureKept(stderr, limitBytes).length,
    };
    return { ...report, written };
  } catch {
    // The end matters more than its sizes.
    return report;
  }
}
