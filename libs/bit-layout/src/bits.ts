/** Why a received message must be ignored (TS 1-A §9.4). */
export class BadMessage extends Error {
  constructor(
    readonly problem: 'truncated' | 'invalid',
    message: string,
  ) {
    super(message);
  }
}

export class BitReader {
  private at = 0;

  constructor(private readonly octets: Uint8Array) {}

  get bitsLeft(): number {
    return this.octets.length * 8 - this.at;
  }

  uint(width: number): number {
    if (width > this.bitsLeft) throw new BadMessage('truncated', 'the message ends too soon');
    let value = 0;
    for (let left = width; left > 0;) {
      const unread = 8 - (this.at & 7);
      const taken = Math.min(left, unread);
      value = value * (1 << taken) + ((this.octets[this.at >> 3] >> (unread - taken)) & ((1 << taken) - 1));
      this.at += taken;
      left -= taken;
    }
    return value;
  }

  bytes(count: number): Uint8Array {
    return Uint8Array.from({ length: count }, () => this.uint(8));
  }
}

export class BitWriter {
  private readonly written: number[] = [];
  private at = 0;

  get octets(): Uint8Array {
    return Uint8Array.from(this.written);
  }

  uint(width: number, value: number): void {
    if (!Number.isInteger(value) || value < 0 || value >= 2 ** width) {
      throw new RangeError(`${value} does not fit in ${width} bits`);
    }
    for (let bit = width - 1; bit >= 0; bit--, this.at++) {
      const set = Math.floor(value / 2 ** bit) % 2;
      this.written[this.at >> 3] = (this.written[this.at >> 3] ?? 0) | (set << (7 - (this.at & 7)));
    }
  }

  bytes(octets: Uint8Array): void {
    for (const octet of octets) this.uint(8, octet);
  }
}

export const toHex = (octets: Uint8Array) =>
  Array.from(octets, (octet) => octet.toString(16).padStart(2, '0').toUpperCase()).join('');

export const fromHex = (hex: string) =>
  Uint8Array.from(hex.match(/[0-9a-f]{2}/gi) ?? [], (pair) => parseInt(pair, 16));
