import { EVERY_GROUP, type Jp1Event, type Message, YakanError } from '@yakan/core-model';
import { clauseFor } from '@yakan/events';
import { insertAudit, lockActionState } from '@yakan/store';
import { touchedGroups } from '../../access/check-input.ts';
import { auditOf } from '../../agents/operations/request-parts.ts';
import type { WithEvents } from '../../events/events.ts';
import { findService } from '../../manager.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import type { WithSecrets } from '../../secrets/secrets.ts';
import type { WithActions } from '../actions.ts';
import type { OwnedRule } from '../alert-rules.ts';
import { planAction } from '../plan-actions.ts';
import { type Configuration, readConfiguration, type Result, resultsIn } from '../records.ts';
import { findResult, resultId } from './find-result.ts';

/** One that has not ended is among the latest, since none is added beside it. */
const LATEST_RESULTS = 100;

/** Carries an action out again for its event, as its rule is defined now. The answer names the new result. */
export const rerunAction = managerOperation(
  // Rights go by the action's event.
  { name: 'actions/rerun', need: 'operate' },
  { id: resultId },
  async (call: Call<WithSecrets & WithActions & WithEvents>, { id }) => {
    const { manager } = call;
    const { result, event } = await findResult(call, id);
    if (!event)
      throw refusal(id, { en: 'its event has been deleted', ja: '契機のイベントが削除されています' });
    await requireRight(call, event);
    const newId = await manager.db.transaction().execute(async (tx) => {
      await lockActionState(tx);
      const results = resultsIn(tx, manager);
      const { name, body } = result;
      const open = (await results.list({ name, event: event.serial }, LATEST_RESULTS)).find(
        ({ status }) => status === 'wait' || status === 'running',
      );
      if (open)
        throw refusal(id, {
          en: `it has not ended (action ${open.id})`,
          ja: `まだ終了していません（アクション ${open.id}）`,
        });
      const rule = ruleOf(await readConfiguration(tx), result);
      const found = rule && clauseFor(rule, event, manager.rules.zone);
      if (!rule || !found?.clause.action) {
        throw refusal(id, {
          en: `no rule in force named "${name}" matches its event`,
          ja: `契機のイベントに一致する、有効な定義 "${name}" がありません`,
        });
      }
      // The action's time limit ran from the event's arrival.
      const clause = { ...found.clause, delaySeconds: undefined };
      const planned = await planAction(
        manager,
        { ...found, clause, rule, event, verdict: 'run' },
        found.clause.action,
      );
      const [made = 0] = await results.insert([
        { ...planned, body: { ...planned.body, digest: body.digest, rerunOf: id } },
      ]);
      await insertAudit(tx, {
        ...auditOf(call, { id, name, event: event.serial }),
        service: event.unit?.service ?? planned.service,
        target: event.unit?.path,
        at: planned.at,
      });
      return made;
    });
    manager.actions.wake();
    return { id: newId };
  },
);

/** The event must be the caller's: of a unit that they operate, or one that they sent and so could send again. */
async function requireRight(
  { manager, rights, user, operation }: Call,
  { unit, sender }: Jp1Event,
): Promise<void> {
  if (rights.areUnlimited) return;
  if (unit) {
    const groups = await findService(manager, unit.service).read((view) =>
      touchedGroups(view, unit.path, undefined),
    );
    for (const group of groups.length > 0 ? groups : [EVERY_GROUP])
      rights.require('operate', group, unit.path);
  } else if (sender?.name !== user || sender.hasAllRights)
    rights.require('administer', EVERY_GROUP, operation);
}

/** A rule that has been mended has another key. It is then known by its name, if no other has that. */
function ruleOf({ rules, alerts }: Configuration, { ruleKey, name }: Result): OwnedRule | undefined {
  const all = [...rules, ...alerts].filter(({ enabled }) => enabled);
  const named = all.filter((rule) => rule.name === name);
  return all.find(({ key }) => key === ruleKey) ?? (named.length === 1 ? named[0] : undefined);
}

function refusal(id: number, why: Message): YakanError {
  return new YakanError('wrong-state', {
    en: `The action ${id} cannot be run again: ${why.en}.`,
    ja: `アクション ${id} は再実行できません: ${why.ja}。`,
  });
}
