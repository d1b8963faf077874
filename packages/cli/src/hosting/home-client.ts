import { type Client, createClient } from '../client/client.ts';
import { notRunning } from '../client/manager-address.ts';
import { type Environment, resolveHome } from '../home/home.ts';
import { readLine } from '../home/state-files.ts';
import { readToken } from './prepare-home.ts';

/** A client of the home's own manager, whatever `YAKAN_URL` says. */
export function homeClient(env: Environment): Client {
  const home = resolveHome(env);
  const url = readLine(home.urlFile);
  if (url === undefined) throw notRunning(home);
  return createClient(env, { endpoints: [{ url }], token: readToken(home.commandTokenFile), home });
}
