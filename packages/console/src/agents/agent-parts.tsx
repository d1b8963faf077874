import type { Message } from '@yakan/core-model';
import { type ReactNode, useState } from 'react';
import type { OperationName, Request } from '../api/call.ts';
import { useChange } from '../api/queries.ts';
import { useCan } from '../api/session.ts';
import type { StateLook } from '../lists/state-word.tsx';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import type { Column } from '../parts/table.tsx';
import { type Say, useSay } from '../words/language.ts';

export const WORDS = {
  agents: { en: 'Execution agents', ja: '実行エージェント' },
  hosts: { en: 'Hosts', ja: 'ホスト' },
  pools: { en: 'Pools', ja: 'プール' },
  queues: { en: 'Queues', ja: 'キュー' },
  jobs: { en: 'Queued jobs', ja: 'キューのジョブ' },
  name: { en: 'Name', ja: '名前' },
  state: { en: 'State', ja: '状態' },
  members: { en: 'Members', ja: 'メンバー' },
  limit: { en: 'At once', ja: '多重度' },
} satisfies Record<string, Message>;

export const BY_NAME = { name: { words: WORDS.name } };

export const CONNECTED: StateLook = ['normal', { en: 'Connected', ja: '接続中' }];
export const DISCONNECTED: StateLook = ['abnormal', { en: 'Disconnected', ja: '未接続' }];

export function loadColumns(say: Say): Column<{ readonly queued: number; readonly running: number }>[] {
  return [
    { title: say({ en: 'Queued', ja: '待機' }), width: 72, align: 'end', cell: ({ queued }) => queued },
    { title: say({ en: 'Running', ja: '実行中' }), width: 72, align: 'end', cell: ({ running }) => running },
  ];
}

export function membersText(say: Say, members: readonly { agent: string; priority: number }[]): string {
  return members
    .map(({ agent, priority }) =>
      say({ en: `${agent} (priority ${priority})`, ja: `${agent}（優先順位 ${priority}）` }),
    )
    .join('\n');
}

interface ChangeButtonProps<Name extends OperationName> {
  readonly operation: Name;
  readonly request: Request<Name>;
  readonly words: Message;
  readonly subject: string;
  readonly effect: Message;
  readonly danger?: boolean;
}

/** A change that is confirmed first. Nothing for a user who may not make it. */
export function ChangeButton<Name extends OperationName>(props: ChangeButtonProps<Name>): ReactNode {
  const say = useSay();
  const change = useChange(props.operation);
  // As it was when pressed: a live row must not turn "close" into "open" under the open dialog.
  const [asked, ask] = useState<ChangeButtonProps<Name>>();
  const close = (): void => ask(undefined);
  if (!useCan()(props.operation)) return null;
  return (
    <>
      <Button
        aria-haspopup="dialog"
        onClick={() => {
          change.reset();
          ask(props);
        }}
      >
        {say(props.words)}
      </Button>
      {asked && (
        <Dialog
          title={`${say(asked.words)}: ${asked.subject}`}
          onClose={close}
          onSubmit={() => change.isPending || change.mutate(asked.request, { onSuccess: close })}
          actions={
            <Button type="submit" look={asked.danger ? 'danger' : 'primary'} aria-disabled={change.isPending}>
              {say(asked.words)}
            </Button>
          }
        >
          <p>{say(asked.effect)}</p>
          <ErrorNotice error={change.error} />
        </Dialog>
      )}
    </>
  );
}
