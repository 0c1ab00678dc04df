import type { HomeUpdate, Registers, SiteId, VisitorRecord } from '@talkpath/trunking';

/** Of whole home registers, between one heartbeat and the next. Four copies of the largest, which take 10 MB. */
export const RECORDS_PER_ROUND = 300_000;

/** Works out what a site must be sent, so that its copy of the registers catches up. */
export class RegisterCopies {
  private allowance = RECORDS_PER_ROUND;
  private home: HomeUpdate | undefined;

  constructor(private readonly registers: Registers) {}

  /** The same object for every site of one revision. `undefined` if the site must wait for a later round. */
  wholeHome(): HomeUpdate | undefined {
    if (this.allowance <= 0) return undefined;
    if (this.home?.revision !== this.registers.revision) this.home = this.registers.snapshot().home;
    this.allowance -= this.home.units.length + this.home.groups.length;
    return this.home;
  }

  renewAllowance(): void {
    this.allowance = RECORDS_PER_ROUND;
  }

  /** The records on which a site's report is behind. */
  corrections(site: SiteId, reported: VisitorRecord[]): VisitorRecord[] {
    const known = new Set(reported.map(({ unit }) => unit));
    const outdated = reported.flatMap(({ unit, atMs }) => {
      const held = this.registers.visitors.get(unit);
      return held && held.atMs >= atMs && (held.atMs > atMs || held.site !== site) ? held : [];
    });
    return [...outdated, ...this.registers.visitorsAt(site).filter(({ unit }) => !known.has(unit))];
  }
}
