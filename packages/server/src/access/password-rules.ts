import { type Message, shiftJisLength, YakanError } from '@yakan/core-model';

/** A full-width character counts as two, as everywhere in JP1. */
const SHORTEST = 8;
const FEWEST_DIFFERENT = 4;

/** What is tried first, and JP1's own initial password. Digits and signs at the end change nothing. */
const WELL_KNOWN =
  /^(p[a@]ssw[o0]rd|jp1admin|jp1user|admin(istrator)?|changeme|welcome|letmein|yakan)[\d\W]*$/;
const RUNS = [
  '01234567890123456789',
  'abcdefghijklmnopqrstuvwxyz',
  'qwertyuiopasdfghjklzxcvbnm',
  '1qaz2wsx3edc4rfv',
];

/** Only a new password is held to this, so nobody is locked out. */
export function checkNewPassword(user: string, password: string): void {
  const fault = faultOf(user.toLowerCase(), password.normalize('NFC').toLowerCase());
  if (!fault) return;
  throw new YakanError(
    'bad-argument',
    {
      en: `The password is too easy to guess: ${fault.en}.`,
      ja: `パスワードが推測されやすいため使用できません: ${fault.ja}。`,
    },
    {
      en: `Use ${SHORTEST} characters or more, such as a few unrelated words.`,
      ja: `関連のない単語をいくつか並べるなど、半角 ${SHORTEST} 文字以上にしてください。`,
    },
  );
}

function faultOf(user: string, password: string): Message | undefined {
  if (shiftJisLength(password) < SHORTEST)
    return { en: `it has fewer than ${SHORTEST} characters`, ja: `半角 ${SHORTEST} 文字に足りません` };
  if (password === user) return { en: "it is the user's name", ja: 'ユーザー名と同じです' };
  if (new Set(password).size < FEWEST_DIFFERENT || RUNS.some((run) => run.includes(password)))
    return { en: 'it is a repetition or a run of keys', ja: '同じ文字の繰り返しか、連続した文字です' };
  return WELL_KNOWN.test(password) ? { en: 'it is well known', ja: 'よく使われるパスワードです' } : undefined;
}
