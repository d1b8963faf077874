import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { YakanError } from '@yakan/core-model';
import { type ActionFile, type ActionRule, faultsError } from '@yakan/events';
import type { Secrets } from '../secrets/secrets.ts';
import type { OwnedRule, Owner } from './alert-rules.ts';
import { encryptRule } from './encrypted-webhooks.ts';
import type { Configuration } from './records.ts';

/**
 * Files of rules replace all rules that came from files, or with `keepOthers` those of files of the same names.
 * A notification file replaces the earlier one.
 */
export function withFiles(
  before: Configuration,
  files: readonly ActionFile[],
  owner: Owner,
  secrets: Secrets,
  keepOthers: boolean,
): Configuration {
  const faults = files.flatMap((file) => file.faults);
  if (faults.length > 0) {
    throw faultsError(faults, {
      en: 'Nothing was loaded: the previous configuration stays in force.',
      ja: '何も読み込んでいません。以前の定義がそのまま有効です。',
    });
  }
  const notices = files.flatMap((file) => (file.kind === 'notices' ? { ...file.notices, owner } : []));
  const ruleFiles = files.filter((file) => 'rules' in file);
  const states = files.flatMap((file) => (file.kind === 'response-notices' ? [file.states] : []));
  if (
    notices.length > 1 ||
    states.length > 1 ||
    new Set(ruleFiles.map(({ name }) => basename(name))).size < ruleFiles.length
  ) {
    throw new YakanError('bad-argument', {
      en: 'Give at most one notification file of each kind, and no two files of the same name.',
      ja: '通知定義ファイルは種類ごとに 1 つだけ指定できます。同じ名前のファイルは同時に指定できません。',
    });
  }
  const rules = ruleFiles.flatMap(({ name, rules }) =>
    rules.map(({ rule }) => owned(encryptRule(secrets, rule), basename(name), owner)),
  );
  const isReplaced = ({ source }: OwnedRule): boolean =>
    ruleFiles.some(({ name }) => !keepOthers || basename(name) === source);
  const [toldStates = before.toldStates] = states;
  return {
    ...before,
    rules: [...before.rules.filter((rule) => !isReplaced(rule)), ...rules].map((rule) => ({
      ...rule,
      toldStates,
    })),
    toldStates,
    notices: notices[0] ?? before.notices,
  };
}

export function owned(rule: ActionRule, source: string, owner: Owner): OwnedRule {
  const key = createHash('sha256')
    .update(JSON.stringify([source, rule]))
    .digest('base64url');
  return { ...rule, key, source, owner };
}
