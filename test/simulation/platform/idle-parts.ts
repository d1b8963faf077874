/** Parts of a manager that start no job and have no say in one, and are left out. */
class Idle {
  start(): void {}
  deleteOutputs(): void {}
  async stop(): Promise<void> {}
}

export { Idle as Actions, Idle as Housekeeper, Idle as TrapGateway };
