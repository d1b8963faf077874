import { YakanError } from '@yakan/core-model';
import { settingTable } from '@yakan/service/settings/setting-table.ts';
import type { Settings } from '@yakan/service/settings/settings.ts';

/** One of JP1's environment setting parameters. */
interface Parameter {
  /** Absent: Yakan always behaves as the one value says. */
  readonly setting?: 'scheduleHours' | 'timeoutDays' | 'defaultPriority' | 'transferDecoding';
  /** JP1's values, and the setting's for each. */
  readonly values: Readonly<Record<string, string>>;
}

const dwords = (...numbers: number[]): Parameter['values'] =>
  Object.fromEntries(
    numbers.map((number) => [`dword:${number.toString(16).padStart(8, '0')}`, String(number)]),
  );

const PARAMETERS: Readonly<Record<string, Parameter>> = {
  ROOTJOBNETSCHEDULERANGE: { setting: 'scheduleHours', values: dwords(24, 48) },
  EXECDEFER: { setting: 'timeoutDays', values: { oneday: '1', twoday: '2', unlimit: 'unlimited' } },
  DEFAULTPRIORITY: { setting: 'defaultPriority', values: dwords(1, 2, 3, 4, 5) },
  TRANSFER_DECODING: { setting: 'transferDecoding', values: { y: 'yes', n: 'no' } },
  PREWAITUSE: { values: { yes: '' } },
  LOGINFOALL: { values: { yes: '' } },
};

export const PARAMETER_NAMES = Object.keys(PARAMETERS).join(', ');

/** What `NAME=value` sets in the `config` file, if anything. */
export function settingFor(operand: string): [name: string, text: string] | undefined {
  const [, name = operand, value = ''] = /^"?(\w+)"?="?(.*?)"?$/s.exec(operand) ?? [];
  const parameter = Object.hasOwn(PARAMETERS, name) ? PARAMETERS[name] : undefined;
  if (!parameter) {
    throw new YakanError(
      'bad-argument',
      {
        en: `Yakan has no setting for ${operand}, so nothing was changed.`,
        ja: `${operand} に対応する設定が Yakan にないため、何も変更していません。`,
      },
      {
        en: `Give NAME=value for ${PARAMETER_NAMES}. Yakan's own settings are in the home's config file.`,
        ja: `${PARAMETER_NAMES} を「名前=値」の形式で指定してください。Yakan 独自の設定はホームの config ファイルにあります。`,
      },
    );
  }
  const [, text] =
    Object.entries(parameter.values).find(([written]) => written === value.toLowerCase()) ?? [];
  if (text !== undefined) return parameter.setting && [settingTable()[parameter.setting].name, text];
  const values = Object.keys(parameter.values).join(', ');
  throw new YakanError('bad-argument', {
    en: `In Yakan, ${name} takes ${values}, not ${value}. Nothing was changed.`,
    ja: `Yakan で ${name} に指定できる値は ${values} です（指定値: ${value}）。何も変更していません。`,
  });
}

/** Each parameter with the value that the settings give it. */
export function parametersOf(settings: Settings): [name: string, value: string][] {
  return Object.entries(PARAMETERS).flatMap(([name, { setting, values }]) =>
    Object.entries(values)
      .filter(([, text]) => setting === undefined || text === String(settings[setting]))
      .map(([value]): [string, string] => [name, value]),
  );
}
