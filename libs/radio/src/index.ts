export * from './driver';
export * from './radio-file';
