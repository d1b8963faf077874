import { type Action, type ActionRule, printTemplate } from '@yakan/events';
import type { Encrypted, Secrets } from '../secrets/secrets.ts';

type WebhookAction = Extract<Action, { kind: 'webhook' }>;

/** Any of these may hold a token. */
type SecretParts = Pick<WebhookAction, 'url' | 'headers' | 'body'>;

/** A webhook as it is stored. Its `url` is only the origin, which lists show. */
type StoredWebhook = WebhookAction & { readonly encrypted?: Encrypted<SecretParts> };

/** Other actions, and webhooks that are encrypted already, are given back as they are. */
export function encryptAction(secrets: Secrets, action: Action): Action {
  if (action.kind !== 'webhook' || 'encrypted' in action) return action;
  const { url, headers, body, ...rest } = action;
  const stored: StoredWebhook = {
    ...rest,
    url: [new URL(printTemplate(url)).origin],
    headers: [],
    encrypted: secrets.encrypt({ url, headers, body }),
  };
  return stored;
}

export function encryptRule<Rule extends ActionRule>(secrets: Secrets, rule: Rule): Rule {
  const clauses = rule.clauses.map((clause) =>
    clause.action ? { ...clause, action: encryptAction(secrets, clause.action) } : clause,
  );
  return { ...rule, clauses };
}

export function decryptWebhook(secrets: Secrets, { encrypted, ...webhook }: StoredWebhook): WebhookAction {
  return encrypted ? { ...webhook, ...secrets.decrypt(encrypted) } : webhook;
}
