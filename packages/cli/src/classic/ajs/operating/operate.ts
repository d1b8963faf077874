import type { Message } from '@yakan/core-model';
import type { Outcomes } from '@yakan/server';
import type { Invocation } from '../../../arguments/declaration.ts';
import type { UnitTarget } from '../../../arguments/unit-operand.ts';

/** Carries an operation out for each operand. Success is silent, so an operand that selects nothing is not. */
export async function operate<Done extends { readonly path: string; readonly notes?: readonly Message[] }>(
  { eachUnit, settle, warn }: Pick<Invocation<unknown>, 'eachUnit' | 'settle' | 'warn'>,
  ask: (target: UnitTarget) => Promise<Outcomes<Done>>,
): Promise<{ readonly service: string | undefined; readonly done: Done }[]> {
  const results = await eachUnit(async (target) => {
    const { service, unit } = target;
    const outcomes = await ask(target);
    if (outcomes.done.length + outcomes.failures.length === 0) {
      warn({
        en: `The options select no unit at ${unit}, so nothing was done.`,
        ja: `${unit} にはオプションに該当するユニットがないため、何も実行しませんでした。`,
      });
    }
    for (const { notes = [] } of outcomes.done) notes.forEach(warn);
    return settle(outcomes).map((done) => ({ service, done }));
  });
  return results.flat();
}

/** What the flag that is set stands for. */
export function chosen<const Table extends Readonly<Record<string, unknown>>>(
  options: NoInfer<Readonly<Record<keyof Table, boolean>>>,
  table: Table,
): Table[keyof Table] | undefined {
  const flag = Object.keys(table).find((name: keyof Table) => options[name]);
  return flag === undefined ? undefined : table[flag as keyof Table];
}
