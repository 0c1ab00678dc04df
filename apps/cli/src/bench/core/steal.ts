import { readFileSync } from 'node:fs';
import { rounded } from '../figures';
import { TICK_MS } from './usage';

/** With less than this taken, the times are still the product's own. */
const NOTABLE_CORES = 0.1;

/** `steal` is the eighth time on the first line of /proc/stat, which sums the cores (proc_stat(5)). */
export const stolenMsIn = (stat: string) => Number(stat.split(/\s+/, 9)[8]) * TICK_MS;

/** The result tells how many cores' worth a hypervisor has withheld from this machine since now. */
export function watchSteal(): () => number {
  const stolenMs = () => stolenMsIn(readFileSync('/proc/stat', 'latin1'));
  const [sinceMs, before] = [performance.now(), stolenMs()];
  return () => rounded((stolenMs() - before) / (performance.now() - sinceMs), 3);
}

/** A line for the end of a report, or nothing. */
export const stealWarning = (stolenCores: number) =>
  stolenCores < NOTABLE_CORES
    ? ''
    : `The hypervisor withheld ${stolenCores} cores meanwhile, which lengthens these times\n`;
