import type { TransferResponse } from './schemas/files.ts';
import type { ProcessTask } from './schemas/tasks.ts';

/** The files of the manager's host, as far as a task's user may read them. */
export interface TransferSources {
  read(task: ProcessTask, number: number, offset: number): Promise<TransferResponse>;
}
