import { parseEncodingName } from '@yakan/core-model';
import { decodeDefinition } from '@yakan/definition-parser';
import { z } from 'zod';
import { managerOperation } from '../operation/operation.ts';

/** The text of a definition file as the commands would read it, with the faults that only its bytes show. */
export const decodeFile = managerOperation(
  { name: 'console/decode', need: 'edit' },
  { name: z.string().max(1000), base64: z.string(), encoding: z.string().max(20).optional() },
  (_, { name, base64, encoding }) =>
    Promise.resolve(
      decodeDefinition(
        { file: name, content: Buffer.from(base64, 'base64') },
        encoding === undefined ? undefined : parseEncodingName(encoding),
      ),
    ),
);
