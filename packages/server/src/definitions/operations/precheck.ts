import { examineUnits } from '@yakan/scheduler';
import { z } from 'zod';
import type { WithAgents } from '../../agents/agents.ts';
import type { WithEventRoutes } from '../../events/event-routes.ts';
import { type ServiceCall, serviceOperation } from '../../operation/operation.ts';
import { plainText, unitSelection } from '../../operation/request-parts.ts';
import { outermost } from '../../selection/outermost.ts';
import { selectUnits } from '../../selection/select-units.ts';
import { definitionFindings } from '../precheck/definition-findings.ts';
import { eventFindings } from '../precheck/event-findings.ts';
import { CHECK_ITEMS } from '../precheck/findings.ts';
import { hostFindings } from '../precheck/host-findings.ts';

/** What would keep the units, and all below them, from running if `user` registered them now. It starts no job. */
export const precheckUnits = serviceOperation(
  // The check looks at the files of any agent, as any user.
  { name: 'units/precheck', need: 'administer' },
  {
    ...unitSelection,
    items: z.array(z.enum(CHECK_ITEMS)).min(1).optional(),
    user: plainText(255).min(1).optional(),
  },
  async (
    call: ServiceCall<WithEventRoutes & WithAgents>,
    { unit, select, items: asked = [...CHECK_ITEMS], user = call.user },
  ) => {
    const items = new Set(asked);
    const registrant = { name: user, isServiceOwner: call.isServiceOwner && user === call.user };
    const { service, definitions, units } = await call.service.read((view) => {
      const tops = outermost(selectUnits(view, unit, select)).map(({ path }) => path);
      return {
        service: view.name,
        definitions: view.definitions,
        units: examineUnits(view, tops, registrant),
      };
    });
    const { patternDialect } = call.manager.rules;
    const places = new Map(units.map(({ path }, index) => [path, index]));
    const findings = [
      ...units
        .flatMap((each) => [
          ...definitionFindings(definitions, each, patternDialect),
          ...eventFindings(call.manager.eventRoutes, each),
        ])
        .filter(({ item }) => items.has(item)),
      ...(await hostFindings(call.manager, units, items, call.signal)),
    ].sort(
      (a, b) =>
        CHECK_ITEMS.indexOf(a.item) - CHECK_ITEMS.indexOf(b.item) ||
        (places.get(a.path) ?? 0) - (places.get(b.path) ?? 0) ||
        (a.host ?? '').localeCompare(b.host ?? ''),
    );
    return { service, user, units: units.length, findings };
  },
);
