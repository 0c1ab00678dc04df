import { setFlagsFromString } from 'node:v8';

/**
 * A young collection on several threads waits for the last of them to get a core, which on a busy host is most of its pause.
 * The memory reducer compacts a heap every 100 s however busy it is; it can be spared only threads that have yet to start.
 */
const FOR_ANY = '--no-parallel-scavenge --no-memory-reducer';

const FOR_HOLDING = {
  /**
   * Marking a large register slows its thread for a quarter of a second, so memory is traded for doing that seldom. V8
   * would also take all that comes by a link for long-lived, from having seen the register come that way.
   */
  registers: '--no-allocation-site-pretenuring --heap-growing-percent=130',
  /** Samples live outside the heap and count against its limit, so a tight limit has it collected without a break. */
  samples: '--heap-growing-percent=400 --no-flush-bytecode',
};

/** `holding` is what fills the process's memory, if that calls for more. */
export function shortenPauses(holding?: keyof typeof FOR_HOLDING): void {
  setFlagsFromString(holding ? `${FOR_ANY} ${FOR_HOLDING[holding]}` : FOR_ANY);
}
