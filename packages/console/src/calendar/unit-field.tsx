import { leafName } from '@yakan/core-model';
import { type ReactNode, useId } from 'react';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { useSettled } from '../lists/use-settled.ts';
import { TextField } from '../parts/fields.tsx';

interface UnitFieldProps {
  readonly label: string;
  /** What is suggested: `ty` codes, or `group`, `jobnet` and `job`. */
  readonly types: string[];
  readonly value: string;
  readonly onChange: (value: string, isSuggested: boolean) => void;
  readonly required?: boolean;
}

/** A unit's full name, with suggestions for what has been typed of its last part. */
export function UnitField({ label, types, value, onChange, required }: UnitFieldProps): ReactNode {
  const id = useId();
  const { service } = useSession();
  const name = leafName(`/${useSettled(value)}`);
  const { data } = useOperation(
    'units/find',
    { service, name, types, literal: true, ignoreCase: true, page: { size: 30 } },
    { follows: 'nothing', keepPrevious: true },
  );
  const paths = data?.units.map(({ path }) => path) ?? [];
  return (
    <div className="unit-field">
      <TextField
        label={label}
        placeholder={label}
        compact
        required={required}
        list={id}
        autoComplete="off"
        value={value}
        onChange={(text) => onChange(text, paths.includes(text))}
      />
      <datalist id={id}>
        {paths.map((path) => (
          <option key={path} value={path} />
        ))}
      </datalist>
    </div>
  );
}
