import { rounded } from '../figures';
import type { BenchZone } from './bench-zone';
import { watchSteal } from './steal';
import { usageOf } from './usage';

/** What each process of a zone uses, from now until `read`. */
export class CoreMeter {
  private readonly sinceMs = performance.now();
  private readonly stolenCores = watchSteal();
  private readonly processes: { name: string; pid: number | undefined; cpuMs: number }[];
  private readonly octets: { up: number; down: number };

  constructor(private readonly zone: BenchZone) {
    const { members, kafka, redis } = zone.cluster;
    this.processes = [
      ...members,
      { name: 'kafka', pid: kafka.pid },
      { name: 'redis', pid: redis.pid },
      { name: 'generator', pid: process.pid },
    ].map(({ name, pid }) => ({ name, pid, cpuMs: usageOf(pid).cpuMs }));
    this.octets = zone.linkOctets;
  }

  read(): { cores: Record<string, number>; stolenCores: number; linkKbps: { up: number; down: number } } {
    const spanMs = performance.now() - this.sinceMs;
    const octets = this.zone.linkOctets;
    const kbps = (way: 'up' | 'down') => rounded((8 * (octets[way] - this.octets[way])) / spanMs);
    return {
      cores: Object.fromEntries(
        this.processes.map(({ name, pid, cpuMs }) => [
          name,
          rounded((usageOf(pid).cpuMs - cpuMs) / spanMs, 3),
        ]),
      ),
      stolenCores: this.stolenCores(),
      linkKbps: { up: kbps('up'), down: kbps('down') },
    };
  }
}
