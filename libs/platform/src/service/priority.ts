import { constants, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/**
 * A young collection on several threads waits for the last of them to get a core, which on a busy host is most of its pause.
 * The memory reducer compacts a heap every 100 s however busy it is; it can be spared only threads that have yet to start.
 */
export function shortenPauses(): void {
  setFlagsFromString('--no-parallel-scavenge --no-memory-reducer');
}

/**
 * For a thread that keeps a large register and must answer at once. Marking the heap slows it for a quarter of a second,
 * so it trades memory for doing that seldom. V8 would also take what passes through a link for long-lived, from having
 * seen the register arrive that way, and that garbage would bring the next collection sooner.
 */
export function collectSeldom(): void {
  setFlagsFromString('--no-allocation-site-pretenuring --heap-growing-percent=130');
}

/**
 * Puts the caller ahead of the compiler's and the collector's threads, and of other programs. On Linux this is for the
 * one thread. It needs CAP_SYS_NICE or a `nice` limit, and with neither the thread stays as it is.
 */
export function favourThisThread(): void {
  try {
    setPriority(constants.priority.PRIORITY_HIGH);
  } catch {
    // Most operators run unprivileged, and a gateway with a core of its own does not need it.
  }
}
