/** Parts of a manager that start no job and have no say in one, and are left out. */
class Idle {
  start(): void {}
  deleteOutputs(): void {}
  meet(): void {}
  async stop(): Promise<void> {}
}

export function encryptStored(): void {}

export { Idle as Actions, Idle as Housekeeper, Idle as KeyExchange, Idle as TrapGateway, Idle as Troubles };
