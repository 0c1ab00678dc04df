/** What a kind of radio must do to serve a gateway. It runs in the modem's thread, and must never block it. */
import type { AirFrame, Emissions } from '@talkpath/radio-port';
import type { Network, SitePlan } from '@talkpath/system-plan';
import type { z } from 'zod';

export interface RadioChannel {
  channel: number;
  /** What the site transmits on. */
  outboundHz: number;
  inboundHz: number;
}

/** One entry of a radio file, as its driver sees it. It is plain data. */
export interface RadioSetup<Options = unknown> {
  name: string;
  /** The keys that are the driver's own. */
  options: Options;
  /** Empty for simulated air, which serves whichever the site has. */
  channels: RadioChannel[];
  /** If this is false, `Radio.transmit` is never called, and the driver must never key the device. */
  transmit: boolean;
  /** Radios that name the same clock must number their blocks alike. */
  clock?: string;
  /** A block is rendered when the sample clock is this far short of the block's end. */
  leadMs: number;
  /** What paths among the options are relative to. */
  folder: string;
}

/** What the site wants of a radio. */
export interface RadioDuty {
  system: Network['system'];
  plan: SitePlan;
  /** Those of its channels that another radio receives too, and those that another transmits too. */
  voted: number[];
  simulcast: number[];
}

export interface Finding {
  level: 'ok' | 'warning' | 'error';
  text: string;
}

/** One block of one channel, at `CHANNEL_SAMPLE_RATE`. The array need be good only during the call. */
export type Signal = { kind: 'iq'; iq: Float32Array } | { kind: 'audio'; audio: Float32Array };

export const iqSignals = (channels: ReadonlyMap<number, Float32Array>): Map<number, Signal> =>
  new Map([...channels].map(([channel, iq]) => [channel, { kind: 'iq', iq }]));

export const MISHAPS = ['overflow', 'underflow', 'late', 'corrupt', 'slip'] as const;
export type Mishap = (typeof MISHAPS)[number];

/** The rack, as one opening of a radio sees it. After `fail` or `close`, calls are ignored. */
export interface RadioHost {
  /** The site's sample clock at this moment, between blocks too. It never goes back. */
  nowMs(): number;
  /** From a radio of samples. `block` counts on its own clock, and skips what was lost. */
  samples(block: number, signals: Map<number, Signal>): void;
  /** From a radio of frames, dated by `nowMs`. The modems get it with the next block. */
  frame(channel: number, frame: AirFrame): void;
  /** Counts something that spoilt a moment of signal. */
  mishap(kind: Mishap): void;
  /** Goes to the log, once however often it is repeated. */
  warn(text: string): void;
  /** The rack takes the radio out of service, closes it, and opens it again a little later. */
  fail(cause: string): void;
}

export interface Radio {
  /**
   * Called for every block, with the radio's own channels only. A radio of samples is told which block of its own
   * clock this is; a radio of frames goes by each frame's `startMs`. When calls stop, so must the transmitter.
   */
  transmit(emissions: Emissions, block: number): void;
  /** Stops the transmitter and frees the device. */
  close(): Promise<void>;
}

export interface RadioDriver<Options = unknown> {
  /** The value of `driver` in a radio file. */
  name: string;
  /** A radio of samples works while it delivers them. One of frames has no clock, and works from `open` until `fail`. */
  carries: 'samples' | 'frames';
  /** The driver's own keys, which stand beside the common ones. Give it no refinement: use `faults`. */
  options: z.ZodType<Options> & { shape: z.ZodRawShape };
  /** Why an entry can never work. The file is then refused. */
  faults?(setup: RadioSetup<Options>): string[];
  /** What the site's plan asks of the radio that it cannot do, or does badly. */
  warnings?(setup: RadioSetup<Options>, duty: RadioDuty): string[];
  /** For `talkpath site check`: asks the device itself, and transmits nothing. Rejects if it cannot be reached. */
  probe?(setup: RadioSetup<Options>): Promise<Finding[]>;
  /** Rejects with the cause, within a bounded time and leaving nothing open. The rack then tries again. */
  open(setup: RadioSetup<Options>, host: RadioHost): Promise<Radio>;
}
