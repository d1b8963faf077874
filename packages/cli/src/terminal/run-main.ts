import { guardOutput } from './output.ts';

/** Runs the body of a process. Whatever goes wrong is given to `fail`, which prints it and sets the exit code. */
export async function runMain(main: () => Promise<void>, fail: (error: unknown) => void): Promise<void> {
  guardOutput(fail);
  process.on('uncaughtException', (error) => {
    fail(error);
    process.exit();
  });
  await main().catch(fail);
}
