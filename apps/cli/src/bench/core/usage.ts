import { readFileSync } from 'node:fs';

/** `USER_HZ`, which Linux fixes for every architecture that Node runs on. */
export const TICK_MS = 10;

export interface Usage {
  /** User and system time since the process started. */
  cpuMs: number;
  /** Resident now, and at the most. */
  memoryMb: number;
  peakMemoryMb: number;
}

export function usageOf(pid: number | undefined): Usage {
  if (pid === undefined) throw new Error('A process that was to be measured is not running');
  // The name, in brackets, may hold spaces. utime and stime are the 12th and 13th fields after it.
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /s, '')
    .split(' ');
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const megabytes = (name: string) =>
    Math.round((Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(status)?.[1]) * 1_024) / 1e6);
  return {
    cpuMs: (Number(fields[11]) + Number(fields[12])) * TICK_MS,
    memoryMb: megabytes('VmRSS'),
    peakMemoryMb: megabytes('VmHWM'),
  };
}

/** The sum of a metric's series whose labels contain `labels`. */
export async function metricOf({ opsUrl }: { opsUrl: string }, name: string, labels = ''): Promise<number> {
  const response = await fetch(`${opsUrl}/metrics`, { signal: AbortSignal.timeout(30_000) });
  return (await response.text())
    .split('\n')
    .filter((line) => line.split(/[{ ]/, 1)[0] === name && line.includes(labels))
    .reduce((sum, line) => sum + Number(line.slice(line.lastIndexOf(' '))), 0);
}
