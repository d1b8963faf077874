import type { z } from 'zod';
import { type ServiceCall, serviceOperation } from '../operation/operation.ts';
import { recalling } from './recall.ts';

/** An operation that reads the run which its `execId` names, even after retention has deleted the generation. */
export function runOperation<Shape extends { execId: z.ZodType<string | undefined> }, Response>(
  shape: Shape,
  handle: (call: ServiceCall, request: z.output<z.ZodObject<Shape>>) => Promise<Response>,
): ReturnType<typeof serviceOperation<Shape, Response>> {
  return serviceOperation(shape, (call, request) => {
    const { execId } = request as { readonly execId?: string };
    return handle({ ...call, service: recalling(call.service, call, execId) }, request);
  });
}
