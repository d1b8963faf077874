/** Works out a value once for each object, which must never change, and keeps it for as long as the object lasts. */
export function keptFor<Key extends object, Value extends object>(
  derive: (key: Key) => Value,
): (key: Key) => Value {
  const kept = new WeakMap<Key, Value>();
  return (key) => {
    let value = kept.get(key);
    if (!value) kept.set(key, (value = derive(key)));
    return value;
  };
}
