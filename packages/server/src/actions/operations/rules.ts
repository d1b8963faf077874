import { type Action, parseActionFile, printTemplate, type Watch } from '@yakan/events';
import { z } from 'zod';
import { auditOf } from '../../agents/operations/request-parts.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import { plainText } from '../../operation/request-parts.ts';
import type { WithSecrets } from '../../secrets/secrets.ts';
import type { WithActions } from '../actions.ts';
import type { OwnedRule, Owner } from '../alert-rules.ts';
import { withFiles } from '../configure.ts';
import { targetOf } from '../plan-actions.ts';
import { type Configuration, readConfiguration } from '../records.ts';

export interface ListedAction {
  readonly type: Action['kind'];
  /** A command's host, a mail's addresses, or the origin of a webhook's URL. */
  readonly target: string;
  readonly command: string | null;
}

export interface ListedRule {
  readonly name: string;
  /** The name of its file, or `alert`. */
  readonly source: string;
  readonly id: string | null;
  readonly comment: string | null;
  readonly group: number;
  readonly enabled: boolean;
  readonly owner: string;
  readonly suppressSeconds: number | null;
  /** More than one for an AND condition. */
  readonly clauses: readonly {
    readonly conditions: readonly {
      readonly key: string;
      readonly ope: string;
      readonly val: readonly string[];
    }[];
    readonly action: ListedAction | null;
    readonly delaySeconds: number | null;
  }[];
}

export interface ListedRules {
  readonly rules: readonly ListedRule[];
  /** `null` until a notification file has been loaded. */
  readonly notices: Readonly<
    Record<Watch, { readonly event: boolean; readonly command: string | null }>
  > | null;
  /** The states in which an action issues an event, by `responseactionnotice.conf`. */
  readonly toldStates: readonly string[];
}

/** Loads automated action and notification files. */
export const loadActions = managerOperation(
  // Actions run commands on any agent, and pass on the events of every resource group.
  { name: 'actions/load', need: 'administer' },
  {
    files: z.array(z.strictObject({ name: plainText(4096), text: z.string() })).min(1),
    /** The actions of files with other names stay in force. */
    keepOthers: z.boolean().default(false),
  },
  async (call: Call<WithActions & WithSecrets>, { files, keepOthers }) => {
    const parsed = files.map(({ name, text }) => parseActionFile(name, text));
    // The texts may hold secrets.
    const audit = auditOf(call, { files: files.map(({ name }) => name) });
    const after = await call.manager.actions.change(audit, (before) =>
      withFiles(before, parsed, ownerOf(call), call.manager.secrets, keepOthers),
    );
    return { ...listed(after), warnings: parsed.flatMap(({ warnings }) => warnings) };
  },
);

/** The automated actions that are in force. */
export const listActions = managerOperation(
  { name: 'actions/list', need: 'administer' },
  {},
  async ({ manager }) => listed(await readConfiguration(manager.db)),
).paged({ rules: ({ source, name }) => [source, name] });

export function ownerOf({ user, isServiceOwner }: Call): Owner {
  return { name: user, isServiceOwner };
}

function listedAction(action: Action): ListedAction {
  const command = action.kind === 'command' ? printTemplate(action.command) : null;
  return { type: action.kind, target: targetOf(action), command };
}

function listed({ rules, alerts, notices, toldStates = [] }: Configuration): ListedRules {
  const notice = (watch: Watch): { event: boolean; command: string | null } => {
    const { event = true, command } = notices?.[watch] ?? {};
    return { event, command: command ? printTemplate(command) : null };
  };
  return {
    rules: [...rules.map(listedRule), ...alerts.map((alert) => ({ ...listedRule(alert), source: 'alert' }))],
    notices: notices ? { state: notice('state'), delay: notice('delay') } : null,
    toldStates,
  };
}

function listedRule(rule: OwnedRule): ListedRule {
  const { name, source, id = null, comment = null, group, enabled, owner, suppressSeconds = null } = rule;
  const clauses = rule.clauses.map(({ conditions, action, delaySeconds = null }) => ({
    conditions: conditions.map(({ key, comparison, operands }) => ({ key, ope: comparison, val: operands })),
    action: action ? listedAction(action) : null,
    delaySeconds,
  }));
  return { name, source, id, comment, group, enabled, owner: owner.name, suppressSeconds, clauses };
}
