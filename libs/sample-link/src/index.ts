export * from './air-driver';
export * from './air-server';
export { BLOCK_MS, BLOCK_SAMPLES, LEAD_BLOCKS, LINK_SAMPLE_RATE } from './blocks';
export * from './stream-air';
