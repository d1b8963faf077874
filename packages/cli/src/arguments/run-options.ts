import { type Macros, YakanError } from '@yakan/core-model';

export function wholeNumber(option: string, least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new YakanError('bad-argument', {
      en: `${option} takes a whole number from ${least}, not "${text}".`,
      ja: `${option} には ${least} 以上の整数を指定してください（指定値: "${text}"）。`,
    });
  };
}

/** The manager judges the name and the value, as it does for `ajsentry -c`. */
export function addMacro(text: string, earlier: Macros | undefined): Macros {
  const [, name, value = ''] = /^(AJS2[^=]+)=(.*)$/s.exec(text) ?? [];
  if (name !== undefined) return { ...earlier, [name]: value };
  throw new YakanError(
    'bad-argument',
    {
      en: `--macro takes AJS2NAME=VALUE, not "${text}".`,
      ja: `--macro は AJS2名前=値 の形式で指定してください（指定値: "${text}"）。`,
    },
    {
      en: '--macro AJS2DATE=20270501 sets ?AJS2DATE?.',
      ja: '?AJS2DATE? を設定するには --macro AJS2DATE=20270501 と指定します。',
    },
  );
}
