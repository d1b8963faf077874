import type { z } from 'zod';
import { type Declaration, type ServiceCall, serviceOperation } from '../operation/operation.ts';
import { recalling } from './recall.ts';

/** An operation that reads the run which its `execId` names, even after retention has deleted the generation. */
export function runOperation<
  Name extends string,
  Shape extends { execId: z.ZodType<string | undefined> },
  Response,
  Parts,
>(
  declaration: Declaration<Name>,
  shape: Shape,
  handle: (call: ServiceCall<Parts>, request: z.output<z.ZodObject<Shape>>) => Promise<Response>,
): ReturnType<typeof serviceOperation<Name, Shape, Response, Parts>> {
  return serviceOperation(declaration, shape, (call: ServiceCall<Parts>, request) => {
    const { execId } = request as { readonly execId?: string };
    return handle({ ...call, service: recalling(call.service, call, execId) }, request);
  });
}
