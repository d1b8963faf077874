export * from './actions/index.ts';
export * from './attributes.ts';
export * from './facts.ts';
export * from './matcher.ts';
export * from './pattern.ts';
