import { YakanError } from '@yakan/core-model';
import type { Comparison, Question } from './play.ts';
import type { WorkerAnswer } from './rehearsal-worker.ts';

/** Set by the bundler. */
declare const REHEARSAL_WORKER_URL: string;
/** The browser's, where it has Trusted Types. What it gives passes for a string. */
declare const trustedTypes:
  | {
      createPolicy(
        name: string,
        rules: { createScriptURL: () => string },
      ): { createScriptURL(url: string): string };
    }
  | undefined;

const policy =
  typeof trustedTypes === 'undefined'
    ? undefined
    : trustedTypes.createPolicy('rehearsal-worker', { createScriptURL: () => REHEARSAL_WORKER_URL });

/** Each rehearsal has a worker of its own, which ends with it and takes its memory along. */
export async function rehearse(question: Question, signal: AbortSignal): Promise<Comparison> {
  signal.throwIfAborted();
  const worker = new Worker(policy?.createScriptURL('') ?? REHEARSAL_WORKER_URL, { type: 'module' });
  try {
    const answer = await new Promise<WorkerAnswer>((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<WorkerAnswer>) => resolve(data);
      worker.onerror = () => reject(brokenOff());
      signal.addEventListener('abort', () => reject(brokenOff()));
      worker.postMessage(question);
    });
    if ('refusal' in answer)
      throw new YakanError(answer.refusal.code, answer.refusal.text, answer.refusal.hint);
    return answer;
  } finally {
    worker.terminate();
  }
}

function brokenOff(): YakanError {
  return new YakanError(
    'internal',
    {
      en: 'The browser could not finish the rehearsal.',
      ja: 'ブラウザーでリハーサルを完了できませんでした。',
    },
    {
      en: 'Reload the page, or use yakan rehearse --registered.',
      ja: 'ページを再読み込みするか、yakan rehearse --registered を使用してください。',
    },
  );
}
