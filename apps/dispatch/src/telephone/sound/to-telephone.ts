import { Hearing, type Speech } from '@talkpath/console-site';
import type { MediaFrame } from '@talkpath/nxdn-site';
import type { TelephoneCall } from '@talkpath/site-link';
import { keyOfFrame } from '@talkpath/vocoder';
import { type Coders, FrameQueue } from './coders';
import { frameOf, KeyDetector, keyTone, SILENCE } from './tones';

/** Speech comes in bursts of up to 80 ms, so the first waits this many frames for the second to be sure of its turn. */
const WAIT_FRAMES = 3;
/** A key stays down across a lost burst, or it would count twice. */
const KEY_HOLD_FRAMES = 10;

export interface Sound {
  samples: Int16Array;
  /** The key that is down. The samples have its tones too. */
  key?: string;
}

/** What the radios say and key, as one frame of sound for each 20 ms. */
export class ToTelephone {
  /** Frames since there was last any speech to play. */
  quietFrames = Infinity;
  private readonly hearing = new Hearing((speech) => this.decode(speech));
  /** A half-rate radio sends a key as such. Otherwise it may be in the sound. */
  private readonly queue = new FrameQueue<Int16Array | string>();
  private readonly detector = new KeyDetector();
  private waitFrames = WAIT_FRAMES;
  private key: string | undefined;
  private frame = 0;

  constructor(private readonly coders: Coders) {}

  relayed({ leg, holder, sinceMs }: TelephoneCall, frame: MediaFrame, nowMs: number): void {
    if (leg) this.hearing.push({ leg, holder, sinceMs, floorSinceMs: sinceMs }, frame, nowMs);
  }

  next(nowMs: number): Sound {
    const { ready } = this.queue;
    this.hearing.tick(nowMs);
    this.waitFrames = ready.length === 0 ? WAIT_FRAMES : this.waitFrames - 1;
    const heard = this.waitFrames <= 0 ? ready.shift() : undefined;
    this.quietFrames = heard === undefined ? this.quietFrames + 1 : 0;
    const samples = typeof heard === 'object' ? heard : SILENCE;
    if (typeof heard === 'string') this.key = heard;
    else if (heard || this.quietFrames > KEY_HOLD_FRAMES) {
      this.detector.hear(samples);
      this.key = this.detector.key;
    }
    const { key } = this;
    return { samples: key ? frameOf(keyTone(key), this.frame++) : samples, key };
  }

  /** Enciphered speech would only be noise, and a frame that the vocoder loses becomes silence. */
  private decode({ frames, ciphered, end }: Speech): void {
    const { codec, decoder } = this.coders;
    if (end) this.queue.push(SILENCE);
    for (const frame of ciphered ? [] : frames) {
      const key = codec === 'half-rate' ? keyOfFrame(frame) : undefined;
      this.queue.push(key ?? decoder.decode(frame).catch(() => SILENCE));
    }
  }
}
