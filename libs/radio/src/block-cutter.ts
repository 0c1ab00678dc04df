/** Cuts a stream of octets into numbered blocks. */
export class BlockCutter {
  private readonly block: Uint8Array;
  private count = 0;
  private filled = 0;

  /** The block that `take` is given is reused, and is aligned for any kind of sample. */
  constructor(
    blockOctets: number,
    private readonly silence: number,
    private readonly take: (count: number, block: Uint8Array) => void,
  ) {
    this.block = new Uint8Array(new ArrayBuffer(blockOctets));
  }

  /** In octets. */
  get position(): number {
    return this.count * this.block.length + this.filled;
  }

  push(octets: Uint8Array): void {
    for (let done = 0; done < octets.length;) {
      const part = octets.subarray(done, done + this.block.length - this.filled);
      this.block.set(part, this.filled);
      done += part.length;
      if ((this.filled += part.length) === this.block.length) this.finish();
    }
  }

  /** Goes on from another position. Part of a block that was lost is silent, and a whole one is left out. */
  moveTo(position: number): void {
    const { block, filled, silence } = this;
    const count = Math.floor(position / block.length);
    block.fill(silence, filled);
    if (count > this.count && filled > 0) this.finish();
    if (count !== this.count || this.filled === 0) block.fill(silence);
    [this.count, this.filled] = [count, position - count * block.length];
  }

  private finish(): void {
    this.filled = 0;
    this.take(this.count++, this.block);
  }
}
