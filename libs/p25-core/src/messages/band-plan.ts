export interface Channel {
  identifier: number;
  number: number;
}

/** What a channel identifier stands for. The two forms of its update give the offset in different units. */
export type Band = { identifier: number; baseHz: number; spacingHz: number } & (
  { offsetHz: number } | { offsetChannels: number }
);

/** Turns channel fields into frequencies, by the identifier updates that a site has sent. */
export class BandPlan {
  private readonly bands = new Map<number, Band>();

  learn(band: Band): void {
    this.bands.set(band.identifier, band);
  }

  /** Where the site transmits and where it receives. Of a Channel (R) field, the first is where it receives. */
  resolve({ identifier, number }: Channel): { frequencyHz: number; inboundHz: number } | undefined {
    const band = this.bands.get(identifier);
    if (!band) return undefined;
    const frequencyHz = band.baseHz + number * band.spacingHz;
    const offsetHz = 'offsetHz' in band ? band.offsetHz : band.offsetChannels * band.spacingHz;
    return { frequencyHz, inboundHz: frequencyHz + offsetHz };
  }
}
