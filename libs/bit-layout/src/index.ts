export * from './bits';
export * from './element';
