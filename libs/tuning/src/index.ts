/** What a process that must answer on time asks of V8 and of the scheduler. It loads no package, so it can come first. */
export * from './pack-heap';
export * from './pauses';
export * from './priority';
