export * from './bundler';
export * from './core-link';
export * from './zone-client';
export * from './instrument-client';
