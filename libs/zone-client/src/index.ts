export * from './zone-client';
export * from './instrument-client';
