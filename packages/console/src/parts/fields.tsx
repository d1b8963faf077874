import { type ComponentProps, type ReactNode, useId } from 'react';

interface Labelled<Value> {
  readonly label: string;
  /** Leaves the label to screen readers, for a toolbar. */
  readonly compact?: boolean;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

type InputProps = Omit<ComponentProps<'input'>, 'value' | 'onChange'>;

export function TextField({ label, compact, onChange, ...input }: Labelled<string> & InputProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={compact ? 'unseen' : undefined}>
        {label}
      </label>
      <input
        id={id}
        placeholder={compact ? label : undefined}
        {...input}
        onChange={({ target }) => onChange(target.value)}
      />
    </div>
  );
}

export function SelectField<Value extends string>(
  props: Labelled<Value> & { readonly options: readonly (readonly [value: Value, words: string])[] },
): ReactNode {
  const { label, compact, value, onChange, options } = props;
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={compact ? 'unseen' : undefined}>
        {label}
      </label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {options.map(([option, words]) => (
          <option key={option} value={option}>
            {words}
          </option>
        ))}
      </select>
    </div>
  );
}

export function CheckField({ label, value, onChange }: Omit<Labelled<boolean>, 'compact'>): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
      {label}
    </label>
  );
}
