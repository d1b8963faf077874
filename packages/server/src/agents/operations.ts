export {
  addAgentGroup,
  addExecutionAgent,
  changeAgentGroup,
  changeExecutionAgent,
  deleteAgentOrGroup,
} from './operations/edit.ts';
export { inviteHost, listHosts, revokeHost } from './operations/hosts.ts';
export { listAgents } from './operations/list.ts';
export { invitePool, listPools, removePool, revokePool } from './operations/pools.ts';
