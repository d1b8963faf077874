import { useEffect, useState } from 'react';

const PAUSE_MS = 300;

/** The value as it was when it last stood still, so that typing asks the manager once. */
export function useSettled<Value extends string | undefined>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
