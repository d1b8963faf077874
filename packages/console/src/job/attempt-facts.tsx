import type { ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { Facts } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';

export type Attempt = Response<'console/job'>['launches'][number];

/** What the agent really did, which the definition alone does not tell. */
export function AttemptFacts({ attempt }: { attempt: Attempt }): ReactNode {
  const say = useSay();
  const { agent, host, relay, reason, launched } = attempt;
  return (
    <section className="card">
      <h2 className="card-head">{say({ en: 'How it ran', ja: '実行内容' })}</h2>
      <div className="card-body">
        <Facts
          facts={[
            [say({ en: 'Command', ja: 'コマンド' }), launched?.command && <code>{launched.command}</code>],
            [say({ en: 'OS user', ja: 'OS ユーザー' }), launched?.user],
            [say({ en: 'Folder', ja: '作業用パス' }), launched && <code>{launched.folder}</code>],
            [say({ en: 'Agent', ja: 'エージェント' }), agent],
            [say({ en: 'Host', ja: 'ホスト' }), host !== agent && host],
            [say({ en: 'Relay', ja: '中継' }), relay],
            [say({ en: 'Reason', ja: '理由' }), reason && say(reason)],
          ]}
        />
      </div>
    </section>
  );
}
