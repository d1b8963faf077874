import { YakanError } from '@yakan/core-model';
import { insertAudit } from '@yakan/store';
import { z } from 'zod';
import { auditOf } from '../agents/operations/request-parts.ts';
import { serviceOperation } from '../operation/operation.ts';

/** Goes on in the other file of the scheduler log, or copies the present one there. It answers with the file that was in use. */
export const rotateLog = serviceOperation(
  { name: 'services/rotate-log', need: 'administer' },
  { how: z.enum(['change', 'copy']) },
  async (call, { how }) => {
    const { manager, service } = call;
    const file = await manager.logWriters.get(service.name)?.rotate(how);
    if (file === undefined) {
      throw new YakanError('wrong-state', {
        en: 'This manager writes no scheduler log files.',
        ja: 'このマネージャーはスケジューラーログファイルを出力していません。',
      });
    }
    await insertAudit(manager.db, {
      ...auditOf(call, { how }),
      service: service.name,
      at: manager.clock.now(),
    });
    return { file };
  },
);
