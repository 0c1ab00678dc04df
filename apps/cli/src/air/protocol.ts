import type { DemoPress, DemoState } from '@talkpath/live-view';
import type { Crowd, MissedSpeech, RadioEvent, Tallied } from '@talkpath/simulator';
import type { Network } from '@talkpath/system-plan';
import type { Reception } from './transmission';

export interface AirSetup {
  network: Network;
  crowd: Crowd;
  seed: number;
}

/** What can be asked of the air's thread. Times are the air's own. */
export interface AirControls {
  address(): Promise<string>;
  radios(): { unit: number; state: string; site: number | undefined }[];
  /** Starts or stops the crowd's conversations, and `probe`, a radio that makes one request after another. */
  setLoad(on: boolean, probe: number): void;
  press(unit: number): void;
  /** Resolves when the last of the speech has had time to arrive. */
  talk(unit: number, seconds: number): Promise<Reception>;
  /** Resolves as a request goes out while one radio is talking and another is queued. */
  busyMoment(): Promise<void>;
  demoState(): Omit<DemoState, 'cutSites'>;
  key(unit: number, emergency: boolean): Promise<DemoPress>;
  text(unit: number, text: string): void;
  setChatter(on: boolean): void;
  /** Starts counting afresh. */
  beginCount(): void;
  /** The events leave out speech. */
  endCount(): { tallied: Tallied; missedSpeech: MissedSpeech[]; events: RadioEvent[] };
}

export interface AirQuestion {
  id: number;
  method: keyof AirControls;
  args: unknown[];
}
