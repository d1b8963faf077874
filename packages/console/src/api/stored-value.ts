import { useSyncExternalStore } from 'react';

export interface StoredValue {
  readonly get: () => string | null;
  readonly set: (value: string | null) => void;
  readonly subscribe: (listener: () => void) => () => void;
}

/** A value that the browser keeps, and that all the console's tabs share. */
export function storedValue(name: string): StoredValue {
  const key = `yakan.${name}`;
  return {
    get: () => localStorage.getItem(key),
    set(value) {
      if (value === null) localStorage.removeItem(key);
      else localStorage.setItem(key, value);
      // The browser tells only the other tabs.
      dispatchEvent(new Event('storage'));
    },
    subscribe(listener) {
      addEventListener('storage', listener);
      return () => removeEventListener('storage', listener);
    },
  };
}

export function useStoredValue({ subscribe, get }: StoredValue): string | null {
  return useSyncExternalStore(subscribe, get);
}
