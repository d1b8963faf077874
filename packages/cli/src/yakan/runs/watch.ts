import { resultCode } from '../../terminal/result-code.ts';
import { showProgress } from './display/progress.ts';
import { printResult } from './display/result.ts';
import { findSubject } from './find-subject.ts';
import { scenesOf } from './scene.ts';

export interface WatchOptions {
  readonly next?: true;
  readonly json?: true;
}

export async function watch(operand: string, options: WatchOptions): Promise<void> {
  const { subject, scene } = await showProgress(async (progress) => {
    const found = await findSubject(operand, { next: options.next, onOutage: (note) => progress.note(note) });
    return { subject: found, scene: await progress.follow(scenesOf(found)) };
  });
  await printResult(subject, scene, options);
  process.exitCode = resultCode(scene.top.status);
}
