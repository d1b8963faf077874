import {
  type JobGroup,
  resolvePath,
  rootGroup,
  type TextEncoding,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { readUnitOperand } from '../../arguments/unit-operand.ts';

export interface SourceOptions {
  readonly service?: string;
  readonly encoding?: TextEncoding;
}

type UnitSource =
  | { readonly kind: 'files'; readonly root: JobGroup; readonly unit: UnitPath }
  | { readonly kind: 'service'; readonly service?: string; readonly unit: UnitPath };

/** For a command that answers from files if it is given any, and otherwise from the service. */
export async function unitSource(
  operand: string,
  files: readonly string[],
  { service, encoding }: SourceOptions,
): Promise<UnitSource> {
  if ((files.length > 0 ? service : encoding) !== undefined) {
    throw new YakanError('bad-argument', {
      en: '--service is for a service and --encoding for files, and only one of the two is read.',
      ja: '--service はサービスに、--encoding はファイルに対して指定します。読み込むのはどちらか一方です。',
    });
  }
  if (files.length > 0)
    return { kind: 'files', root: await treeOf(files, encoding), unit: resolvePath(operand) };
  const target = readUnitOperand(operand, false, { F: service }, process.env);
  return { kind: 'service', service: target.service, unit: target.unit };
}

async function treeOf(files: readonly string[], encoding?: TextEncoding): Promise<JobGroup> {
  const { readMappedTexts, unitsOf } = await import('../changes/mapped-texts.ts');
  return rootGroup(unitsOf(await readMappedTexts(files, { encoding })));
}
