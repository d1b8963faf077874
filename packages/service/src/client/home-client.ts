import { readLine } from '@yakan/system/files/state-files.ts';
import { type Environment, resolveHome } from '../home/home.ts';
import { readToken } from '../home/prepare-home.ts';
import { type Client, createClient } from './client.ts';
import { notRunning } from './manager-address.ts';

/** A client of the home's own manager, whatever `YAKAN_URL` says. */
export function homeClient(env: Environment): Client {
  const home = resolveHome(env);
  const url = readLine(home.urlFile);
  if (url === undefined) throw notRunning(home);
  return createClient(env, { endpoints: [{ url }], token: readToken(home.commandTokenFile), home });
}
