/** The manager's own host, and the execution agent that stands for it. */
export const LOCAL_AGENT = '@SYSTEM';

export function isOwnHost(name: string, hostName: string): boolean {
  return [LOCAL_AGENT, 'localhost', hostName].some((own) => own.toLowerCase() === name.toLowerCase());
}
