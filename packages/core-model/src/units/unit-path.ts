/** A unit's full name: `/` for the root job group, else `/group/jobnet/job`. */
export type UnitPath = string;

export const ROOT_PATH: UnitPath = '/';

export function childPath(parent: UnitPath, name: string): UnitPath {
  return parent === ROOT_PATH ? `/${name}` : `${parent}/${name}`;
}

export function parentPath(path: UnitPath): UnitPath {
  return path.slice(0, path.lastIndexOf('/')) || ROOT_PATH;
}

export function leafName(path: UnitPath): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function pathNames(path: string): string[] {
  return path.split('/').filter((name) => name !== '');
}

/** The full name for `name`, which is taken from `base` unless it starts with a slash. */
export function resolvePath(name: string, base: UnitPath = ROOT_PATH): UnitPath {
  return `/${pathNames(name.startsWith('/') ? name : `${base}/${name}`).join('/')}`;
}

/** Whether `path` is `ancestor` or lies below it. */
export function isWithin(path: UnitPath, ancestor: UnitPath): boolean {
  return ancestor === ROOT_PATH || path === ancestor || path.startsWith(`${ancestor}/`);
}
