/** One frame of either protocol, ready to be counted or printed. */
export interface Entry {
  /** Such as `NXDN at 4800 bps`. */
  signal: string;
  messages: readonly { type: string }[];
  jsonLine(): string;
  account(): Account;
}

/** What the transcript says of a frame. */
export interface Account {
  place: string;
  items: string[];
  /** A radio's request is news each time that it is sent. */
  request: boolean;
}
