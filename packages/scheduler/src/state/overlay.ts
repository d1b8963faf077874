/** New values by key. `undefined` is a deletion. */
export type Writes<Key, Value> = Map<Key, Value | undefined>;
export type NestedWrites<Outer, Inner, Value> = Map<Outer, Writes<Inner, Value>>;

const NOTHING: ReadonlyMap<never, never> = new Map<never, never>();

/** A map as it would be after some writes, leaving the map itself untouched. */
export class Overlay<Key, Value> {
  constructor(
    private readonly base: ReadonlyMap<Key, Value>,
    readonly writes: Writes<Key, Value> = new Map(),
  ) {}

  get(key: Key): Value | undefined {
    return this.writes.has(key) ? this.writes.get(key) : this.base.get(key);
  }

  set(key: Key, value: Value): void {
    this.writes.set(key, value);
  }

  delete(key: Key): void {
    if (this.base.has(key)) this.writes.set(key, undefined);
    else this.writes.delete(key);
  }

  entries(): [Key, Value][] {
    const found: [Key, Value][] = [];
    for (const [key, value] of this.base) if (!this.writes.has(key)) found.push([key, value]);
    for (const [key, value] of this.writes) if (value !== undefined) found.push([key, value]);
    return found;
  }

  values(): Value[] {
    return this.entries().map(([, value]) => value);
  }
}

export class NestedOverlay<Outer, Inner, Value> {
  readonly writes: NestedWrites<Outer, Inner, Value> = new Map();

  constructor(private readonly base: ReadonlyMap<Outer, ReadonlyMap<Inner, Value>>) {}

  of(outer: Outer): Overlay<Inner, Value> {
    return new Overlay(this.base.get(outer) ?? NOTHING, inner(this.writes, outer));
  }
}

/** The inner map under a key, made if need be. */
export function inner<Outer, Inner, Value>(
  maps: Map<Outer, Map<Inner, Value>>,
  outer: Outer,
): Map<Inner, Value> {
  let map = maps.get(outer);
  if (!map) maps.set(outer, (map = new Map<Inner, Value>()));
  return map;
}

export function applyWrites<Key, Value>(map: Map<Key, Value>, writes: Writes<Key, Value>): void {
  for (const [key, value] of writes) {
    if (value === undefined) map.delete(key);
    else map.set(key, value);
  }
}

export function applyNestedWrites<Outer, Inner, Value>(
  maps: Map<Outer, Map<Inner, Value>>,
  writes: NestedWrites<Outer, Inner, Value>,
): void {
  for (const [outer, innerWrites] of writes) {
    if (innerWrites.size === 0) continue;
    const map = inner(maps, outer);
    applyWrites(map, innerWrites);
    if (map.size === 0) maps.delete(outer);
  }
}
