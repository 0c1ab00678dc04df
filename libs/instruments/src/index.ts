export * from './analysis';
export type { Capture } from './capture';
export * from './jobs';
export * from './tap';
