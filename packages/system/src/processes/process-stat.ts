/** What is needed of a line of Linux's `/proc/PID/stat`. */
export interface ProcessStat {
  readonly pid: number;
  readonly state: string;
  readonly threads: number;
  /** Since the boot. With the ID, it names a process for good. */
  readonly startTicks: string;
}

export function parseProcessStat(line: string): ProcessStat | undefined {
  // The fields follow the program's name, which may itself hold spaces and brackets.
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  const [state = '', threads, startTicks] = [fields[0], fields[17], fields[19]];
  if (startTicks === undefined) return undefined;
  return { pid: parseInt(line, 10), state, threads: Number(threads), startTicks };
}
