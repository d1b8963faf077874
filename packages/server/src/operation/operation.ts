import { type UnitPath, YakanError } from '@yakan/core-model';
import { type ExecId, type Input, type ServiceView, type StepResult, tryOut } from '@yakan/scheduler';
import type { AuditScope } from '@yakan/store';
import { z } from 'zod';
import { auditScope } from '../access/audit-sight.ts';
import type { Caller } from '../access/authenticate.ts';
import { checkInput } from '../access/check-input.ts';
import { type GuardedService, guardFor, guardService } from '../access/guarded-service.ts';
import type { Need } from '../access/needs.ts';
import { depthOfCaller, noteOperation } from '../actions/chains.ts';
import type { Receipt } from '../loop/receipt.ts';
import { findService, type Manager } from '../manager.ts';
import { errorBody, type ErrorBody, parseRequest } from './errors.ts';

export interface Call extends Caller {
  readonly manager: Manager;
  /** Its name in the API, such as `runs/rerun`. */
  readonly operation: string;
  readonly need: Need;
  /** The network address that the request came from. */
  readonly address: string;
  /** Aborts when the caller has gone or the manager is stopping. */
  readonly signal: AbortSignal;
  /** Present if the request has a key, which its steps store. */
  readonly receipt?: Receipt;
  /** With it no step is applied or recorded: each is only worked out, and shown to this function. */
  readonly dryRun?: (view: ServiceView, result: StepResult) => void;
}

export interface Operation<Request, Response> {
  /** What `serve` takes. */
  readonly schema: z.ZodObject;
  serve(call: Call, body: unknown): Promise<Response>;
  /** Never set: it carries the type of the request to clients. */
  readonly request?: Request;
}

export interface ServiceCall extends Call {
  readonly service: GuardedService;
  /**
   * Takes one step if the caller may, with its audit record in the same commit. `details` is what the audit trail shows
   * of it: by default the request, and the generation that it turned out to mean. `execIdAfter` names one that the step made.
   */
  change(
    target: UnitPath | undefined,
    decide: (view: ServiceView) => Input,
    details?: object,
    execIdAfter?: (result: StepResult) => ExecId | undefined,
  ): Promise<StepResult>;
}

/** An operation on the manager as a whole. */
export function managerOperation<Shape extends z.ZodRawShape, Response>(
  shape: Shape,
  handle: (call: Call, request: z.output<z.ZodObject<Shape>>) => Promise<Response>,
): Operation<z.input<z.ZodObject<Shape>>, Response> {
  const schema = z.strictObject(shape);
  return {
    schema,
    serve: async (call, body) => handle(call, parseRequest(schema, body)),
  };
}

const serviceName = z.looseObject({ service: z.string().optional() });

/** An operation on the scheduler service that the request's `service` names, or on the default one. */
export function serviceOperation<Shape extends z.ZodRawShape, Response>(
  shape: Shape,
  handle: (call: ServiceCall, request: z.output<z.ZodObject<Shape>>) => Promise<Response>,
): Operation<z.input<z.ZodObject<Shape & typeof serviceName.shape>>, Response> {
  const schema = z.strictObject(shape);
  return {
    schema: schema.extend(serviceName.shape),
    async serve(call, body) {
      const { service: name, ...asked } = parseRequest(serviceName, body);
      const service = findService(call.manager, name);
      const guard = guardFor(call.rights, asked);
      const permitted = (view: ServiceView, decide: (view: ServiceView) => Input): Input => {
        const input = decide(guard(view));
        checkInput(view, call.rights, call.need, input);
        return input;
      };
      const tryOnly: ServiceCall['change'] = (_, decide) =>
        service.read((view) => {
          const result = tryOut(view, permitted(view, decide));
          call.dryRun?.(view, result);
          return result;
        });
      const apply: ServiceCall['change'] = (target, decide, details = asked, execIdAfter) => {
        let scope: AuditScope | undefined;
        return service.apply(
          (view) => {
            const input = permitted(view, decide);
            scope = auditScope(view, target, input);
            return input;
          },
          (input, result) => {
            const named = 'unit' in input ? input.unit.execId : 'execId' in input ? input.execId : undefined;
            const execId = execIdAfter?.(result) ?? named;
            const created = result.effects.flatMap((each) =>
              each.kind === 'run-created' ? each.run.execId : [],
            );
            noteOperation(service, execId ? [execId] : created, depthOfCaller(call.manager, call.credential));
            return {
              user: call.user,
              operation: call.operation,
              target,
              details: { ...details, execId },
              scope,
            };
          },
          call.receipt,
        );
      };
      const change = call.dryRun ? tryOnly : apply;
      return handle({ ...call, service: guardService(service, guard), change }, parseRequest(schema, asked));
    },
  };
}

/** What became of an operation that a wildcard or `-R` spread over several units. */
export interface Outcomes<T> {
  readonly done: readonly T[];
  readonly failures: readonly { readonly path: UnitPath; readonly error: ErrorBody }[];
}

/** One unit's refusal stops no other. They are asked for together, so they share commits. */
export async function forEachUnit<Unit extends { readonly path: UnitPath }, T>(
  units: readonly Unit[],
  act: (unit: Unit) => Promise<T>,
): Promise<Outcomes<T>> {
  const results = await Promise.all(
    units.map(async (unit) => {
      try {
        return { value: await act(unit) };
      } catch (error) {
        if (error instanceof YakanError) return { failure: { path: unit.path, error: errorBody(error) } };
        throw error;
      }
    }),
  );
  return {
    done: results.flatMap((result) => (result.failure ? [] : [result.value])),
    failures: results.flatMap(({ failure }) => failure ?? []),
  };
}
