import { type UnitPath, YakanError } from '@yakan/core-model';
import { type ExecId, type Input, type ServiceView, type StepResult, tryOut } from '@yakan/scheduler';
import type { AuditScope } from '@yakan/store';
import { z } from 'zod';
import { auditScope } from '../access/audit-visibility.ts';
import type { Caller } from '../access/authenticate.ts';
import { checkInput } from '../access/check-input.ts';
import { type GuardedService, guardFor, guardService } from '../access/guarded-service.ts';
import type { Need } from '../access/needs.ts';
import type { Receipt } from '../loop/receipt.ts';
import { findService, type Manager } from '../manager.ts';
import { depthOfCaller, noteOperation } from './action-chains.ts';
import { errorBody, type ErrorBody, parseRequest } from './errors.ts';
import { cursorOf, type Identities, type Page, pageOf, pageRequest, type WithPage } from './paging.ts';

/** `Parts` names what the operation uses of the manager besides its core. */
export interface Call<Parts = unknown> extends Caller {
  readonly manager: Manager & Parts;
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

export interface Declaration<Name extends string> {
  /** Its name in the API, such as `runs/rerun`. */
  readonly name: Name;
  /** access.test.ts states it once more, by hand. */
  readonly need: Need;
}

export class Operation<Name extends string, Request, Response, Parts = unknown> implements Declaration<Name> {
  readonly name: Name;
  readonly need: Need;
  /** Never set: it carries the type of the request to clients. */
  declare readonly request?: Request;

  constructor(
    { name, need }: Declaration<Name>,
    /** What `serve` takes. */
    readonly schema: z.ZodObject,
    readonly serve: (call: Call<Parts>, body: unknown) => Promise<Response>,
  ) {
    this.name = name;
    this.need = need;
  }

  /** Pages an operation that answers from memory. Several lists are paged as one, in the order given. */
  paged(identities: Identities<Response>): Operation<Name, WithPage<Request>, Page<Response>, Parts> {
    return new Operation(this, this.schema.extend(withPage.shape), async (call, body) => {
      const { page, ...request } = parseRequest(withPage, body);
      return pageOf<Response>(await this.serve(call, request), identities, page);
    });
  }

  /** Pages an operation that reads the database by `limit` and a number of its own, which is then the token. */
  pagedBy(
    cursor: keyof Request & string,
    nextOf: (response: Response) => number | null,
  ): Operation<Name, WithPage<Request>, Page<Response>, Parts> {
    return new Operation(this, this.schema.extend(withPage.shape), async (call, body) => {
      const { page, ...request } = parseRequest(withPage, body);
      if (!page) return (await this.serve(call, request)) as Page<Response>;
      const response = await this.serve(call, { ...request, ...cursorOf(request, cursor, page) });
      return { ...response, nextPage: nextOf(response)?.toString() ?? null };
    });
  }
}

const withPage = z.looseObject({ page: pageRequest });

export interface ServiceCall<Parts = unknown> extends Call<Parts> {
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
export function managerOperation<Name extends string, Shape extends z.ZodRawShape, Response, Parts>(
  declaration: Declaration<Name>,
  shape: Shape,
  handle: (call: Call<Parts>, request: z.output<z.ZodObject<Shape>>) => Promise<Response>,
): Operation<Name, z.input<z.ZodObject<Shape>>, Response, Parts> {
  const schema = z.strictObject(shape);
  return new Operation(declaration, schema, async (call, body) => handle(call, parseRequest(schema, body)));
}

const serviceName = z.looseObject({ service: z.string().optional() });

/** An operation on the scheduler service that the request's `service` names, or on the default one. */
export function serviceOperation<Name extends string, Shape extends z.ZodRawShape, Response, Parts>(
  declaration: Declaration<Name>,
  shape: Shape,
  handle: (call: ServiceCall<Parts>, request: z.output<z.ZodObject<Shape>>) => Promise<Response>,
): Operation<Name, z.input<z.ZodObject<Shape & typeof serviceName.shape>>, Response, Parts> {
  const schema = z.strictObject(shape);
  return new Operation(declaration, schema.extend(serviceName.shape), async (call, body) => {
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
  });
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
