// The entry of a web worker: the engine plays here, and holds up neither the manager nor the page.
import { YakanError } from '@yakan/core-model';
import { type Comparison, compareRehearsals, type Question } from './play.ts';

export type WorkerAnswer = Comparison | { readonly refusal: Pick<YakanError, 'code' | 'text' | 'hint'> };

addEventListener('message', ({ data }: MessageEvent<Question>) => postMessage(answer(data)));

function answer(question: Question): WorkerAnswer {
  try {
    return compareRehearsals(question);
  } catch (error) {
    if (error instanceof YakanError)
      return { refusal: { code: error.code, text: error.text, hint: error.hint } };
    throw error;
  }
}
