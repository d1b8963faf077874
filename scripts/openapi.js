// The OpenAPI document of the manager's API. Requests come from the operations' zod schemas, responses from
// their types, and words from their doc comments, whose first sentence is the summary.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import ts from 'typescript';
import { BUNDLE_OPTIONS } from './bundle-options.js';
import { TypeSchemas } from './type-schemas.js';

const API_DIR = resolve('packages/server/src');
const FEATURE_LIST = /server\/src\/[^/]+\/operations\.ts$/;
export const OPENAPI_FILE = 'packages/server/src/http/openapi.json';

const WHO = {
  public: 'Needs no token.',
  'signed-in': 'For any user.',
  'view-all': 'Needs the right `view` on every resource group.',
};

async function loadTables() {
  const outdir = 'node_modules/.cache/yakan-openapi';
  const contents = `
    export { z } from 'zod';
    export { OPERATIONS } from './api.ts';
    export { HTTP_STATUSES } from './operation/errors.ts';`;
  await build({ ...BUNDLE_OPTIONS, stdin: { contents, resolveDir: API_DIR }, outdir });
  return import(pathToFileURL(resolve(outdir, 'stdin.mjs')));
}

function loadTypes() {
  const { config } = ts.readConfigFile('tsconfig.base.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
  const program = ts.createProgram([resolve(API_DIR, 'api.ts')], options);
  const checker = program.getTypeChecker();
  const exported = (file, name) =>
    checker.tryGetMemberInModuleExports(
      name,
      checker.getSymbolAtLocation(program.getSourceFile(resolve(API_DIR, file))),
    );
  const memberOf = (type, name) => checker.getTypeOfSymbol(type.getProperty(name));
  const api = checker.getDeclaredTypeOfSymbol(exported('api.ts', 'Api'));
  const features = program.getSourceFiles().filter(({ fileName }) => FEATURE_LIST.test(fileName));
  const declared = new Map(
    features
      .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file)))
      .filter(({ flags }) => flags & ts.SymbolFlags.Alias)
      .map((alias) => [
        memberOf(checker.getTypeOfSymbol(alias), 'name').value,
        checker.getAliasedSymbol(alias),
      ]),
  );
  return {
    schemas: new TypeSchemas(checker),
    error: checker.getDeclaredTypeOfSymbol(exported('./operation/errors.ts', 'ErrorBody')),
    of(name) {
      return {
        symbol: declared.get(name),
        request: memberOf(memberOf(api, name), 'request'),
        response: memberOf(memberOf(api, name), 'response'),
      };
    },
  };
}

function requestSchema({ z, OPERATIONS }, name, type, schemas) {
  const schema = z.toJSONSchema(OPERATIONS[name].schema, {
    io: 'input',
    unrepresentable: 'any',
    override({ jsonSchema }) {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  delete schema.$schema;
  for (const member of type.getProperties()) {
    if (member.name in schema.properties)
      schema.properties[member.name].description ??= schemas.docOf(member);
  }
  return schema;
}

const json = (schema) => ({ 'application/json': { schema } });

function operationObject(tables, types, name) {
  const { symbol, request, response } = types.of(name);
  const [summary, ...more] = types.schemas.docOf(symbol)?.split(/(?<=\.) /) ?? [];
  const { need } = tables.OPERATIONS[name];
  return {
    operationId: name.replace(/[/-](.)/g, (_, letter) => letter.toUpperCase()),
    tags: [name.split('/')[0]],
    summary,
    description: [...more, WHO[need] ?? `Needs the right \`${need}\`.`].join(' '),
    security: need === 'public' ? [] : undefined,
    parameters: need === 'public' ? undefined : [{ $ref: '#/components/parameters/RequestKey' }],
    requestBody: { required: true, content: json(requestSchema(tables, name, request, types.schemas)) },
    responses: {
      200: { description: 'Done.', content: json(types.schemas.of(response)) },
      default: { $ref: '#/components/responses/Error' },
    },
  };
}

function errorResponse({ HTTP_STATUSES }, types) {
  const statuses = Object.entries(HTTP_STATUSES).map(([code, status]) => `\`${code}\` ${status}`);
  return {
    description: `Refused or failed. The status follows from \`error.code\`: ${statuses.join(', ')}.`,
    content: json({
      type: 'object',
      properties: { error: types.schemas.of(types.error) },
      required: ['error'],
    }),
  };
}

export async function openApiDocument() {
  const [tables, types] = [await loadTables(), loadTypes()];
  const { version, license } = JSON.parse(readFileSync('package.json', 'utf8'));
  const paths = Object.keys(tables.OPERATIONS)
    .sort()
    .map((name) => [`/api/v1/${name}`, { post: operationObject(tables, types, name) }]);
  const responses = { Error: errorResponse(tables, types) };
  return {
    openapi: '3.1.0',
    info: {
      title: 'Yakan',
      version,
      description: 'The API of a Yakan manager. Operations and members are only ever added.',
      license: { name: license, identifier: license },
    },
    servers: [{ url: '/' }],
    security: [{ token: [] }],
    paths: Object.fromEntries(paths),
    components: {
      securitySchemes: {
        token: {
          type: 'http',
          scheme: 'bearer',
          description: 'From `yakan token create`, or `tokens/sign-in`.',
        },
      },
      parameters: {
        RequestKey: {
          name: 'Idempotency-Key',
          in: 'header',
          description:
            'Makes a change to definitions, registrations, runs or submit jobs safe to repeat for a day: the same key gives the first answer.',
          schema: { type: 'string', pattern: '^[!-~]{1,255}$' },
        },
      },
      responses,
      schemas: Object.fromEntries(Object.entries(types.schemas.named).sort(([a], [b]) => (a < b ? -1 : 1))),
    },
  };
}
