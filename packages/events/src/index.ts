export * from './actions/index.ts';
export * from './attributes.ts';
export * from './condition-words.ts';
export * from './facts.ts';
export * from './logs/log-filters.ts';
export * from './logs/trap-action-file.ts';
export * from './matcher.ts';
export * from './pattern.ts';
