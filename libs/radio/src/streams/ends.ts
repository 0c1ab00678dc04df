/** The two ends of a stream of octets, whatever carries it. */

export interface Listener {
  data(octets: Uint8Array): void;
  /** Only a carrier that numbers its packets can tell. */
  lost(octets: number): void;
  fail(cause: string): void;
}

export interface Source {
  close(): void;
}

export interface Sink extends Source {
  /** Copies what it is given. Returns false if the far end is not taking it, and it was dropped. */
  write(octets: Uint8Array): boolean;
}
