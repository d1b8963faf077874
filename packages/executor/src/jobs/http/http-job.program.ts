import { finish, receiveParameters, tell } from '../built-in.ts';
import type { HttpParameters } from './parameters.ts';
import { faultOf } from './return-codes.ts';
import { runHttpJob } from './run-http-job.ts';

process.title = 'yakan-http-job';
// Node's own code, 1, is one that `htcdm` may have given to a status.
process.once('uncaughtException', (error) => {
  const fault = faultOf('unexpected', process.title, error);
  try {
    tell(fault.text);
  } finally {
    process.exit(fault.returnCode);
  }
});
void runHttpJob(receiveParameters() as HttpParameters).then(finish);
