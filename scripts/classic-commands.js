import { readdirSync, readFileSync } from 'node:fs';

export const CLASSIC_FOLDER = 'packages/cli/src/classic';

/** Every file FAMILY/NAME.ts that declares a command, sorted by name. */
export const CLASSIC_FILES = readdirSync(CLASSIC_FOLDER, { recursive: true })
  .map((path) => /^(?<family>\w+)\/(?<name>\w+)\.ts$/.exec(path)?.groups)
  .filter((file) => file && isCommand(`${CLASSIC_FOLDER}/${file.family}/${file.name}.ts`))
  .sort((a, b) => (a.name < b.name ? -1 : 1));

function isCommand(file) {
  return readFileSync(file, 'utf8').includes('export default defineCommand(');
}

export function registrySource() {
  return `// Generated from the folders by \`npm run docs\`. Do not edit.
import type { ClassicCommand } from '../arguments/declaration.ts';

export const CLASSIC_COMMANDS = {
${CLASSIC_FILES.map(({ family, name }) => `${name}: () => import('./${family}/${name}.ts'),`).join('\n')}
} satisfies Record<string, () => Promise<{ default: ClassicCommand }>>;
`;
}
