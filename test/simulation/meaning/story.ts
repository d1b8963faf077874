import { YakanError } from '../../../packages/core-model/src/index.ts';
import { instantText } from './blueprint.ts';
import type { Taken } from './service.ts';

/** What happened, for a person to read. It is written only in a replay. */
export class Story {
  readonly lines: string[] = [];

  tell(at: number, text: string): void {
    this.lines.push(`${instantText(at)}  ${text}`);
  }

  stepped(at: number, taken: Taken | YakanError): void {
    if (taken instanceof YakanError) return this.tell(at, `  refused: ${taken.text.en}`);
    const news = taken.effects.flatMap((effect) => {
      if (effect.kind === 'run-created') {
        const { path, execId, root, condition } = effect.run;
        return `${path} gets ${execId}${condition || !root.scheduledAt ? '' : ` for ${instantText(root.scheduledAt)}`}`;
      }
      if (effect.kind !== 'log' || !/^(jobnet|monitoring)-/.test(effect.entry.occasion)) return [];
      const { path, execId, occasion } = effect.entry;
      return `${path}${execId ? ` of ${execId}` : ''} ${occasion.replace('jobnet-', '').replace('-', ' ')}`;
    });
    news.push(...taken.started.map(({ path, execId }) => `${path} of ${execId} starts`));
    if (news.length > 0) this.tell(at, `  ${news.join('; ')}`);
  }
}
