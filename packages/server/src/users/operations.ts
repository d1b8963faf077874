export { createToken, revokeToken, showTokens, signIn } from './tokens.ts';
export {
  addUser,
  describeCaller,
  grantLevels,
  removeUser,
  revokeLevels,
  setPassword,
  showUsers,
} from './users.ts';
