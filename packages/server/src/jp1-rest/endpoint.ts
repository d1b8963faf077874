import {
  isOwnHost,
  type Language,
  requireUnit,
  unitNotFound,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import type { ServiceView, UnitRef } from '@yakan/scheduler';
import { z } from 'zod';
import type { Caller } from '../access/authenticate.ts';
import { guardFor, guardService } from '../access/guarded-service.ts';
import { requireNeed } from '../access/needs.ts';
import { visibilityOf } from '../access/visibility.ts';
import { type Api, OPERATIONS, type WholeManager } from '../api.ts';
import { recalling } from '../ledger/recall.ts';
import { findService } from '../manager.ts';
import type { Outcomes } from '../operation/operation.ts';
import type { WithPeers } from '../remote/peer.ts';
import { conditionUnit } from '../runs/listing/condition-state.ts';
import { parseParameters, text } from './parameters.ts';

export interface WebRequest {
  readonly manager: WholeManager & WithPeers;
  readonly caller: Caller;
  readonly address: string;
  readonly signal: AbortSignal;
  readonly language: Language;
  /** The query of a GET, or the `parameters` of a POST. */
  readonly parameters: unknown;
  /** A change with a misspelt parameter is refused, since it would do something else than was meant. */
  readonly isChange: boolean;
  /** The run that is asked about. A client that polls it gets its result even after retention has deleted it. */
  readonly execId?: string;
}

/** Gives the body of the answer, if it has one. `resource` is what the path names. */
export type Endpoint<Resource> = (request: WebRequest, resource: Resource) => Promise<object | undefined>;

/** The unit is an exact name, which the caller may view. */
export interface Target {
  readonly service: string;
  readonly unit: UnitPath;
}

export const serviceName = text(30);

/** `manager` may be any name but a peer's, since clients go on naming the host that Yakan has replaced. */
export function parametersOf<Shape extends z.ZodRawShape>(
  { parameters, isChange, manager }: WebRequest,
  shape: Shape,
): z.output<z.ZodObject<Shape>> {
  const { manager: name } = parseParameters(z.object({ manager: text(255) }), parameters);
  if (manager.findPeer(name) && !isOwnHost(name, manager.rules.hostName)) throw anotherManager(name);
  return parseParameters(isChange ? z.strictObject(shape) : z.object(shape), parameters);
}

function anotherManager(name: string): YakanError {
  return new YakanError(
    'service-not-found',
    { en: `${name} is another manager.`, ja: `${name} は別のマネージャーです。` },
    { en: 'Send the request to its own URL.', ja: 'そのマネージャーの URL に要求を送信してください。' },
  );
}

/** One of Yakan's own operations, with the rights that it needs and the audit record that it leaves. */
export async function callOperation<Name extends keyof Api>(
  { manager, caller, address, signal }: WebRequest,
  operation: Name,
  body: Api[Name]['request'],
): Promise<Api[Name]['response']> {
  const { need, serve } = OPERATIONS[operation];
  requireNeed(caller.rights, need, operation);
  return serve({ ...caller, manager, operation, need, address, signal }, body);
}

/** The outcome for the one unit that was operated on. */
export function onlyOutcome<T>({ done, failures: [failure] }: Outcomes<T>): T | undefined {
  if (failure) throw new YakanError(failure.error.code, failure.error.text, failure.error.hint);
  return done[0];
}

export function readService<T>(
  { manager, caller: { rights }, isChange, execId }: WebRequest,
  name: string,
  query: (view: ServiceView) => T,
): Promise<T> {
  requireNeed(rights, 'view', 'JP1/AJS3 - Web Console API');
  const service = guardService(findService(manager, name), guardFor(rights));
  return recalling(service, { manager, rights }, isChange ? undefined : execId).read(query);
}

/** What the caller may not view does not exist, and a wildcard is no name. */
function requireVisible(view: ServiceView, unit: UnitPath): void {
  requireUnit(view.definitions, unit);
  if (!visibilityOf(view).sees(unit)) throw unitNotFound(unit);
}

type Parsed<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

async function locate<Shape extends z.ZodRawShape>(
  request: WebRequest,
  shape: Shape,
  check: (view: ServiceView) => void,
): Promise<{ service: string; parameters: Parsed<Shape> }> {
  const { serviceName: service } = parametersOf({ ...request, isChange: false }, { serviceName });
  const parameters = parametersOf(request, { ...shape, serviceName, manager: z.string() }) as Parsed<Shape>;
  await readService(request, service, check);
  return { service, parameters };
}

/** An endpoint below `/objects/definitions/{unit}`. */
export function onUnit<Shape extends z.ZodRawShape>(
  shape: Shape,
  handle: (request: WebRequest, target: Target, parameters: Parsed<Shape>) => Promise<object | undefined>,
): Endpoint<UnitPath> {
  return async (request, unit) => {
    const { service, parameters } = await locate(request, shape, (view) => requireVisible(view, unit));
    return handle(request, { service, unit }, parameters);
  };
}

/** A run, as the operations on runs take it. */
export interface RunTarget extends Target {
  readonly generation: { readonly execId: string };
  readonly autoSelect: 'no';
}

/** An endpoint below `/objects/statuses/{unit}:{execID}`. */
export function onRun<Shape extends z.ZodRawShape>(
  shape: Shape,
  handle: (request: WebRequest, target: RunTarget, parameters: Parsed<Shape>) => Promise<object | undefined>,
): Endpoint<UnitRef> {
  return async (request, { path: unit, execId }) => {
    const { service, parameters } = await locate(request, shape, (view) => {
      requireVisible(view, unit);
      const run = view.run(execId);
      const isShownOnly = !request.isChange && conditionUnit(view, run, unit) !== undefined;
      if (run.path !== unit && !isShownOnly) view.node({ execId, path: unit });
    });
    return handle(request, { service, unit, generation: { execId }, autoSelect: 'no' }, parameters);
  };
}
