import { constants, getPriority, setPriority } from 'node:os';

/**
 * Puts the caller ahead of the compiler's and the collector's threads, and of other programs, until the result is closed.
 * On Linux this is for the one thread, and for whatever it starts meanwhile. It needs CAP_SYS_NICE or a `nice` limit,
 * and with neither the thread stays as it is.
 */
export function favourThisThread(): { close(): void } {
  const before = getPriority();
  try {
    setPriority(constants.priority.PRIORITY_HIGH);
    return { close: () => setPriority(Math.max(before, constants.priority.PRIORITY_HIGH)) };
  } catch {
    // Most operators run unprivileged, and a thread with a core of its own does not need it.
    return { close: () => undefined };
  }
}
