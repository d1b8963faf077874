import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { useSay } from '../words/language.ts';
import { Button } from './button.tsx';

interface DialogProps {
  readonly title: string;
  readonly wide?: boolean;
  /** A request has been sent and cannot be taken back, so there is nothing to cancel. */
  readonly isCommitting?: boolean;
  readonly onClose: () => void;
  /** Called by a button of type `submit` among the `actions`, and by Enter in a field. */
  readonly onSubmit?: () => void;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

/** Modal for as long as it is rendered. The browser keeps the focus inside, and gives it back afterwards. */
export function Dialog({
  title,
  wide,
  isCommitting,
  onClose,
  onSubmit,
  actions,
  children,
}: DialogProps): ReactNode {
  const say = useSay();
  const titleId = useId();
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className={wide ? 'dialog wide' : 'dialog'}
      aria-labelledby={titleId}
      onCancel={(event) => isCommitting && event.preventDefault()}
      // A browser closes it on a second Escape, whatever the page says.
      onClose={() => (isCommitting ? ref.current?.showModal() : onClose())}
    >
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit?.();
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
        <footer className="row">
          <Button disabled={isCommitting} onClick={onClose}>
            {say(actions ? { en: 'Cancel', ja: 'キャンセル' } : { en: 'Close', ja: '閉じる' })}
          </Button>
          {actions}
        </footer>
      </form>
    </dialog>
  );
}
