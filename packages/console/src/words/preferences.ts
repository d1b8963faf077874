import type { Language } from '@yakan/core-model';
import { storedValue } from '../api/stored-value.ts';

export const languageChoice = storedValue('language');
/** `light` or `dark`. Without it the system decides. */
const themeChoice = storedValue('theme');

export function languageFrom(choice: string | null): Language {
  return (choice ?? navigator.language).startsWith('ja') ? 'ja' : 'en';
}

export function applyPreferences(): void {
  const apply = (): void => {
    document.documentElement.lang = languageFrom(languageChoice.get());
    document.documentElement.dataset.theme = themeChoice.get() ?? 'system';
  };
  apply();
  themeChoice.subscribe(apply);
}

/** Choosing what the system has goes back to following it. */
export function toggleTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const next = (themeChoice.get() ?? system) === 'dark' ? 'light' : 'dark';
  themeChoice.set(next === system ? null : next);
}
