/** New values by key. `undefined` is a deletion. */
export type Writes<Key, Value> = ReadonlyMap<Key, Value | undefined>;
export type NestedWrites<Outer, Inner, Value> = ReadonlyMap<Outer, Writes<Inner, Value>>;

const NOTHING: ReadonlyMap<never, never> = new Map<never, never>();

/** A map as it would be after some writes, leaving the map itself untouched. */
export class Overlay<Key, Value> {
  // Made on the first write: a step has a dozen overlays and writes to few of them.
  private own?: Map<Key, Value | undefined>;

  constructor(private readonly base: ReadonlyMap<Key, Value>) {}

  get writes(): Writes<Key, Value> {
    return this.own ?? NOTHING;
  }

  get(key: Key): Value | undefined {
    return this.own?.has(key) ? this.own.get(key) : this.base.get(key);
  }

  set(key: Key, value: Value): void {
    (this.own ??= new Map()).set(key, value);
  }

  delete(key: Key): void {
    if (this.base.has(key)) (this.own ??= new Map()).set(key, undefined);
    else this.own?.delete(key);
  }

  entries(): [Key, Value][] {
    const { writes } = this;
    const found: [Key, Value][] = [];
    for (const [key, value] of this.base) if (!writes.has(key)) found.push([key, value]);
    for (const [key, value] of writes) if (value !== undefined) found.push([key, value]);
    return found;
  }

  values(): Value[] {
    return this.entries().map(([, value]) => value);
  }
}

export class NestedOverlay<Outer, Inner, Value> {
  private overlays?: Map<Outer, Overlay<Inner, Value>>;

  constructor(private readonly base: ReadonlyMap<Outer, ReadonlyMap<Inner, Value>>) {}

  get writes(): NestedWrites<Outer, Inner, Value> {
    let found: Map<Outer, Writes<Inner, Value>> | undefined;
    this.overlays?.forEach(({ writes }, outer) => {
      if (writes.size > 0) (found ??= new Map()).set(outer, writes);
    });
    return found ?? NOTHING;
  }

  of(outer: Outer): Overlay<Inner, Value> {
    this.overlays ??= new Map();
    let overlay = this.overlays.get(outer);
    if (!overlay) this.overlays.set(outer, (overlay = new Overlay(this.base.get(outer) ?? NOTHING)));
    return overlay;
  }

  /** Takes back what was written under this key. */
  discard(outer: Outer): void {
    this.overlays?.delete(outer);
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
  if (writes.size === 0) return;
  for (const [key, value] of writes) {
    if (value === undefined) map.delete(key);
    else map.set(key, value);
  }
}

export function applyNestedWrites<Outer, Inner, Value>(
  maps: Map<Outer, Map<Inner, Value>>,
  writes: NestedWrites<Outer, Inner, Value>,
): void {
  if (writes.size === 0) return;
  for (const [outer, innerWrites] of writes) {
    const map = inner(maps, outer);
    applyWrites(map, innerWrites);
    if (map.size === 0) maps.delete(outer);
  }
}
