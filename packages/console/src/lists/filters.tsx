import type { Message } from '@yakan/core-model';
import { X } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { useParameters } from '../frame/links.ts';
import { Button } from '../parts/button.tsx';
import { SelectField, TextField } from '../parts/fields.tsx';
import { useSay } from '../words/language.ts';
import { useSettled } from './use-settled.ts';

export interface Filter {
  readonly words: Message;
  readonly type?: 'date';
  readonly example?: string;
  /** The empty value stands for no filter. */
  readonly options?: readonly (readonly [value: string, words: Message])[];
}

export const ANY = ['', { en: 'Any', ja: 'すべて' }] as const;

export const PERIOD = {
  from: { words: { en: 'From', ja: '開始日' }, type: 'date' },
  to: { words: { en: 'To', ja: '終了日' }, type: 'date' },
} as const;

/** The values of filters that live in the URL, and the fields that change them. */
export function useFilters<Name extends string>(
  filters: Readonly<Record<Name, Filter>>,
): { values: Partial<Record<Name, string>>; fields: ReactNode; isFiltered: boolean } {
  const say = useSay();
  const [parameters, change] = useParameters();
  const names = Object.keys(filters) as Name[];
  const typed = JSON.stringify(
    Object.fromEntries(names.map((name) => [name, parameters[name]?.trim() || undefined])),
  );
  const settled = useSettled(typed);
  const values = useMemo(() => JSON.parse(settled) as Partial<Record<Name, string>>, [settled]);
  const fields = (
    <search className="filters">
      {names.map((name) => {
        const { words, type = 'search', example, options } = filters[name];
        const field = {
          label: say(words),
          value: parameters[name] ?? '',
          onChange: (value: string) => change({ [name]: value }),
        };
        return options ? (
          <SelectField key={name} {...field} options={options.map(([value, each]) => [value, say(each)])} />
        ) : (
          <TextField key={name} {...field} type={type} placeholder={example} />
        );
      })}
      {typed !== '{}' && (
        <Button
          look="quiet"
          icon={X}
          onClick={() => change(Object.fromEntries(names.map((name) => [name, undefined])))}
        >
          {say({ en: 'Clear', ja: 'クリア' })}
        </Button>
      )}
    </search>
  );
  return { values, fields, isFiltered: settled !== '{}' };
}

/** For the short lists that the manager gives without a search of its own. */
export function contains(text: string, part = ''): boolean {
  return text.toLowerCase().includes(part.toLowerCase());
}
