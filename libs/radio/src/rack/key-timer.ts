import { BLOCK_MS, type Emissions } from '@talkpath/radio-port';

/** A stuck channel returns once it has been left unkeyed for this long. */
const REST_BLOCKS = 10_000 / BLOCK_MS;

/** The transmitters' time-out timer. It trusts nothing of the logic that keys them. */
export class KeyTimer {
  private readonly keyedSince = new Map<number, number>();
  /** With the last block in which each was still wanted. */
  private readonly cut = new Map<number, number>();

  constructor(private readonly maxKeyedS: number) {}

  get stuck(): number[] {
    return [...this.cut.keys()];
  }

  /** Takes out of `emissions` whatever has been keyed for too long. */
  guard(block: number, emissions: Emissions, continuous: number[]): void {
    const { keyedSince, cut } = this;
    for (const channel of keyedSince.keys())
      if (!emissions.has(channel) || continuous.includes(channel)) keyedSince.delete(channel);
    for (const channel of emissions.keys()) {
      const since = keyedSince.get(channel) ?? block;
      keyedSince.set(channel, since);
      if ((block - since) * BLOCK_MS < 1000 * this.maxKeyedS && !cut.has(channel)) continue;
      cut.set(channel, block);
      emissions.delete(channel);
    }
    for (const [channel, wantedAt] of cut) if (block - wantedAt >= REST_BLOCKS) cut.delete(channel);
  }
}
