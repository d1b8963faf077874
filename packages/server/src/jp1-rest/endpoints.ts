import { unescape } from 'node:querystring';
import { resolvePath, type UnitPath, YakanError } from '@yakan/core-model';
import type { UnitRef } from '@yakan/scheduler';
import { type Endpoint, parametersOf, type WebRequest } from './endpoint.ts';
import { listAgentDefinitions, listAgentStatuses } from './exec-agents.ts';
import { EXEC_ID } from './parameters.ts';
import * as registrations from './registrations.ts';
import * as runActions from './run-actions.ts';
import { execResultDetails, getStatus, getWaiting } from './unit-information.ts';
import { listStatuses } from './unit-list.ts';

/** Clients ask before they call. 12-50 is what they require for the latest API that is served, that of execution agents. */
const VERSION = {
  productName: 'JP1/AJS3 - Web Console',
  productVersion: '12-50-00',
  displayProductVersion: '12-50',
  productVersionNumber: 125000,
};

function constantAnswer(body: object): Endpoint<void> {
  return (request) => {
    parametersOf(request, {});
    return Promise.resolve(body);
  };
}

/** Each export of the module is an action, under JP1's name for it. */
function actions<Resource>(
  collection: string,
  endpoints: Readonly<Record<string, Endpoint<Resource>>>,
): [string, Endpoint<Resource>][] {
  return Object.entries(endpoints).map(([name, endpoint]) => [
    `POST objects/${collection}/{}/actions/${name}/invoke`,
    endpoint,
  ]);
}

const PLAIN = new Map<string, Endpoint<void>>([
  ['GET objects/statuses', listStatuses],
  ['GET objects/execAgents/definitions', listAgentDefinitions],
  ['GET objects/execAgents/statuses', listAgentStatuses],
  ['GET version', constantAnswer(VERSION)],
  ['GET protocolVersion', constantAnswer({ protocolVersionNumber: 1250 })],
]);

const OF_UNIT = new Map<string, Endpoint<UnitPath>>(actions('definitions', registrations));

const OF_RUN = new Map<string, Endpoint<UnitRef>>([
  ['GET objects/statuses/{}', getStatus],
  ['GET objects/statuses/{}/actions/execResultDetails/invoke', execResultDetails],
  ['GET objects/waiting/{}', getWaiting],
  ...actions('statuses', runActions),
]);

/** The unit is one percent-encoded segment, unless a proxy on the way has decoded its slashes. */
const WITH_RESOURCE = /^(objects\/\w+\/)(.+?)(\/actions\/\w+\/invoke)?$/;

/** `path` is below `/ajs/api/v1/`, as it was sent. */
export function serve(request: WebRequest, method: string, path: string): Promise<object | undefined> {
  const plain = PLAIN.get(`${method} ${path}`);
  if (plain) return plain(request);

  const [, before = '', encoded = '', after = ''] = WITH_RESOURCE.exec(path) ?? [];
  const key = `${method} ${before}{}${after}`;
  const resource = unescape(encoded);
  const [ofUnit, ofRun] = [OF_UNIT.get(key), OF_RUN.get(key)];
  if (ofUnit) return ofUnit(request, unitIn(resource));
  if (!ofRun) throw noSuchApi(`${method} /ajs/api/v1/${path}`);
  const colon = resource.lastIndexOf(':');
  const execId = resource.slice(colon + 1);
  if (colon < 0 || !EXEC_ID.test(execId)) throw badResource(resource, '%2Fgroup%2Fjobnet:%40A100');
  return ofRun({ ...request, execId }, { path: unitIn(resource.slice(0, colon)), execId });
}

function unitIn(name: string): UnitPath {
  if (!/^\/\P{Cc}*$/u.test(name)) throw badResource(name, '%2Fgroup%2Fjobnet');
  return resolvePath(name);
}

function badResource(resource: string, example: string): YakanError {
  return new YakanError('unit-not-found', {
    en: `"${resource}" in the path names no resource. The form is ${example}.`,
    ja: `パスの "${resource}" ではリソースを特定できません。${example} の形式で指定してください。`,
  });
}

export function noSuchApi(request: string): YakanError {
  return new YakanError('unit-not-found', {
    en: `This manager has no ${request}.`,
    ja: `このマネージャーに ${request} はありません。`,
  });
}
