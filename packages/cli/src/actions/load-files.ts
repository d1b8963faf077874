import { parseActionFile } from '@yakan/events';
import type { Api } from '@yakan/server';
import type { Client } from '../client/client.ts';
import { printWarnings } from './action-files.ts';

type Load = Api['actions/load'];

/** Puts the files in force, and warns of what in them will never act. */
export async function loadFiles(client: Client, request: Load['request']): Promise<Load['response']> {
  const listing = await client.call('actions/load', request);
  printWarnings(request.files.map(({ name, text }) => parseActionFile(name, text)));
  return listing;
}
