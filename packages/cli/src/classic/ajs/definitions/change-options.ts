import { type Message, YakanError } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import type { Invocation, OptionDeclaration } from '../../../arguments/declaration.ts';
import { matching } from '../../../arguments/values.ts';
import { printWarnings } from './warnings.ts';

type EditRequest = Api['units/edit']['request'];
export type Change = NonNullable<EditRequest['changes']>[number];

/** An option whose value is a definition key's. The manager checks it against the key table. */
export interface ChangeOption extends OptionDeclaration {
  readonly change: Omit<Change, 'value'>;
}

export type ChangeOptions = Readonly<Record<string, ChangeOption>>;

export const MODE = matching('mode', /^(?:[0-7]{4})?$/, { en: 'four octal digits', ja: '8 進数 4 桁' });

export const HOW_CHANGES_APPLY: Message = {
  en: 'An empty value ("") restores the default. Each operand is changed whole or not at all. Under -R or a wildcard, an option applies to the units that take it.',
  ja: '値に "" を指定するとデフォルトに戻ります。引数ごとに、すべて変更されるか、まったく変更されないかのどちらかです。-R やワイルドカードでは、各オプションはそれを適用できるユニットだけに作用します。',
};

/** What the options that were given ask for, in the order of their declaration. */
export function changesOf(declared: ChangeOptions, given: Readonly<Record<string, unknown>>): Change[] {
  const changes = Object.entries(declared).flatMap(([name, { change }]) =>
    [given[name]].flat().flatMap((value) => (typeof value === 'string' ? [{ ...change, value }] : [])),
  );
  const ends = ({ value }: Change): string => value.replace(/(?:,seq|,con)?\)$/, ')');
  const relations = changes.filter(({ key }) => key === 'ar');
  const both = relations.find(
    (broken) => broken.remove && relations.some((made) => !made.remove && ends(made) === broken.value),
  );
  if (!both) return changes;
  throw new YakanError('bad-argument', {
    en: `The relation ${both.value} cannot be made and broken at once.`,
    ja: `関連 ${both.value} の設定と解除は同時に指定できません。`,
  });
}

export async function changeUnits(
  { client, eachUnit }: Pick<Invocation<unknown>, 'client' | 'eachUnit'>,
  request: Pick<EditRequest, 'attributes' | 'suspended'> & { readonly changes: Change[] },
): Promise<void> {
  if (
    request.changes.length === 0 &&
    Object.values<string | undefined>(request.attributes ?? {}).every((value) => value === undefined)
  ) {
    throw new YakanError('bad-argument', {
      en: 'No option says what to change.',
      ja: '変更する内容をオプションで指定してください。',
    });
  }
  await eachUnit(async (target) => printWarnings(await client.call('units/edit', { ...target, ...request })));
}
