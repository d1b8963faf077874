import type { UseQueryResult } from '@tanstack/react-query';
import { errorText, type Message, verbatim, YakanError } from '@yakan/core-model';
import { CircleAlert, Inbox, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { isOutage } from '../api/call.ts';
import { useSay } from '../words/language.ts';
import { Button } from './button.tsx';

export function Empty(props: { title: string; icon?: LucideIcon; children?: ReactNode }): ReactNode {
  const { title, icon: Icon = Inbox, children } = props;
  return (
    <div className="state">
      <Icon aria-hidden />
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Loading(): ReactNode {
  const say = useSay();
  return (
    <div className="state loading" role="status">
      <LoaderCircle aria-hidden />
      {say({ en: 'Loading…', ja: '読み込み中…' })}
    </div>
  );
}

/** In place of what could not be shown. */
export function Failure({ error, retry }: { error: unknown; retry: () => void }): ReactNode {
  const say = useSay();
  const { text, hint } = wordsOf(error);
  return (
    <div className="state" role="alert">
      <CircleAlert aria-hidden />
      <strong>{say(text)}</strong>
      {hint && !isOutage(error) && <p>{say(hint)}</p>}
      <Button onClick={retry}>{say({ en: 'Try again', ja: '再試行' })}</Button>
    </div>
  );
}

/** A refusal within a form. Nothing without an error. */
export function ErrorNotice({ error }: { error: unknown }): ReactNode {
  const say = useSay();
  if (!error) return null;
  const { text, hint } = wordsOf(error);
  return (
    <p className="notice" data-tone="abnormal" role="alert">
      {say(text)} {hint && say(hint)}
    </p>
  );
}

/** Shows an answer once there is one. The last answer stays through an outage, of which the frame tells. */
export function Answer<Data>(props: {
  of: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  const { data, error, refetch } = props.of;
  if (error && (data === undefined || !isOutage(error)))
    return <Failure error={error} retry={() => void refetch()} />;
  return data === undefined ? <Loading /> : props.children(data);
}

function wordsOf(error: unknown): { readonly text: Message; readonly hint?: Message } {
  return error instanceof YakanError ? error : { text: verbatim(errorText(error)) };
}
