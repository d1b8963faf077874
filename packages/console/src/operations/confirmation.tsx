import { leafName, type Message } from '@yakan/core-model';
import { type ReactNode, useState } from 'react';
import type { Request } from '../api/call.ts';
import { useChange, useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { CheckField, TextField } from '../parts/fields.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import type { Inputs, Order, Target } from './action.ts';
import { Consequences } from './consequences.tsx';
import { inService, type Offer } from './possible.ts';
import { PresentPlan, usePlan } from './present-plan.tsx';
import { typedTime } from './typed-time.ts';

const INPUTS: Record<
  keyof Inputs,
  { readonly words: Message; readonly type: string; readonly example?: string }
> = {
  date: { words: { en: 'Date', ja: '日付' }, type: 'date' },
  time: { words: { en: 'Time (up to 47:59)', ja: '時刻（47:59 まで）' }, type: 'text', example: '25:30' },
  from: { words: { en: 'First day', ja: '開始日' }, type: 'date' },
  to: { words: { en: 'Last day', ja: '終了日' }, type: 'date' },
  code: { words: { en: 'Return code (optional)', ja: '終了コード（省略可）' }, type: 'number' },
  macros: {
    words: { en: 'Macro variables, one a line (optional)', ja: 'マクロ変数（1 行に 1 つ、省略可）' },
    type: 'lines',
    example: 'AJS2NAME:value',
  },
  hold: { words: { en: 'Hold it before it starts', ja: '開始前に保留する' }, type: 'checkbox' },
  nested: {
    words: { en: 'Move nested jobnets along', ja: '配下のジョブネットの開始時刻もずらす' },
    type: 'checkbox',
  },
};

interface ConfirmationProps {
  readonly target: Target;
  readonly offer: Offer;
  readonly onClose: () => void;
  readonly onDone: () => void;
}

/** Nothing can be confirmed until the engine has said what it would do, and that stays live meanwhile. */
export function Confirmation({
  target,
  offer: { name, action, ways },
  onClose,
  onDone,
}: ConfirmationProps): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [way, setWay] = useState(ways[0]);
  const [inputs, setInputs] = useState<Inputs>({});
  const takesTime = way?.inputs?.includes('time') ?? false;
  const plan = usePlan(target, takesTime);
  // With a date, a time is meant as it is written.
  const time = typedTime(inputs.time ?? '', inputs.date ? undefined : (plan ?? undefined));
  const isMistyped = takesTime && !!inputs.time?.trim() && time === undefined;
  const order =
    isMistyped || (takesTime && plan === undefined) ? undefined : way?.order(target, { ...inputs, time });
  const trial = order && inService(order, service);
  const follows = target.execId === undefined ? 'definitions' : { run: target.execId };
  const change = useChange(order?.operation ?? 'runs/rerun');
  // Once it has been sent, the preview would be that of doing it a second time.
  const preview = useOperation('console/preview', change.isPending || change.isSuccess ? undefined : trial, {
    follows,
    keepPrevious: true,
  });
  const caution = action.caution?.(target);
  const isReady = trial !== undefined && preview.isSuccess && !preview.isPlaceholderData && !change.isPending;

  return (
    <Dialog
      title={`${say(action.words)}: ${leafName(target.path)}`}
      onClose={onClose}
      onSubmit={() =>
        isReady && change.mutate(trial.request as Request<Order['operation']>, { onSuccess: onDone })
      }
      actions={
        <Button
          type="submit"
          look={action.danger ? 'danger' : 'primary'}
          icon={action.icon}
          aria-disabled={!isReady}
        >
          {say(action.words)}
        </Button>
      }
    >
      <p className="soft small subject">
        {target.path} {name !== 'register' && target.execId}
      </p>
      {ways.length === 1 && way && <p>{say(way.words)}</p>}
      {ways.length > 1 && (
        <div className="ways" role="radiogroup" aria-label={say(action.words)}>
          {ways.map((each) => (
            <label key={each.words.en} className="check">
              <input type="radio" name="way" checked={each === way} onChange={() => setWay(each)} />
              {say(each.words)}
            </label>
          ))}
        </div>
      )}
      {takesTime && plan && <PresentPlan plan={plan} />}
      {way?.inputs && (
        <div className="inputs">
          {way.inputs.map((input) => {
            const { words, type, example } = INPUTS[input];
            const set = (value: string): void => setInputs({ ...inputs, [input]: value });
            if (type === 'lines')
              return (
                <label key={input} className="field lines-input">
                  {say(words)}
                  <textarea
                    rows={2}
                    placeholder={example}
                    value={inputs[input] ?? ''}
                    onChange={({ target }) => set(target.value)}
                  />
                </label>
              );
            return type === 'checkbox' ? (
              <CheckField
                key={input}
                label={say(words)}
                value={!!inputs[input]}
                onChange={(on) => set(on ? 'yes' : '')}
              />
            ) : (
              <TextField
                key={input}
                label={say(words)}
                type={type}
                placeholder={example}
                value={inputs[input] ?? ''}
                onChange={set}
              />
            );
          })}
        </div>
      )}
      {isMistyped && (
        <p className="soft small">
          {say({
            en: 'Write a time such as 04:30, 0430 or 28:30.',
            ja: '04:30、0430、28:30 のように入力してください。',
          })}
        </p>
      )}
      {trial &&
        !preview.error &&
        preview.data?.notes.map((note) => (
          <p key={note.en} className="notice" data-tone="warning">
            {say(note)}
          </p>
        ))}
      {caution && (
        <p className="notice" data-tone="warning">
          {say(caution)}
        </p>
      )}
      {trial && !preview.error && <Consequences preview={preview.data} />}
      <ErrorNotice error={change.error ?? (trial && preview.error)} />
    </Dialog>
  );
}
