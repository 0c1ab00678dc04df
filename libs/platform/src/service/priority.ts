import { constants, setPriority } from 'node:os';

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
