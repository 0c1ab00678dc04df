import type { MediaFrame } from '@talkpath/nxdn-site';
import type { RtpSession } from '@talkpath/sip';
import type { TelephoneCall } from '@talkpath/site-link';
import type { CallLeg } from '@talkpath/trunking';
import type { Coders } from './coders';
import { type Air, BEEP_FRAMES, ToRadio } from './to-radio';
import { ToTelephone } from './to-telephone';
import { frameOf } from './tones';

/** An echo comes back from a telephone within 300 ms. */
const ECHO_FRAMES = 15;
const BEEP = { hz: [1_000], onMs: 1_000, offMs: 0 };

/** Carries sound both ways between one radio call and one telephone. */
export class Bridge {
  private readonly toRadio: ToRadio;
  private readonly toTelephone: ToTelephone;
  private beepFrames = 0;

  constructor(
    private readonly call: TelephoneCall,
    leg: CallLeg,
    coders: Coders,
    air: Air,
  ) {
    this.toRadio = new ToRadio(call, leg, coders, air);
    this.toTelephone = new ToTelephone(coders);
  }

  /** To both ends. */
  beep(): void {
    this.beepFrames = BEEP_FRAMES;
    this.toRadio.beep();
  }

  key(key: string): void {
    this.toRadio.key(key);
  }

  relayed(frame: MediaFrame, nowMs: number): void {
    this.toTelephone.relayed(this.call, frame, nowMs);
  }

  /** Call for each 20 ms, with what the telephone has said. */
  tick(said: Int16Array, rtp: Pick<RtpSession, 'write'>, nowMs: number): void {
    const { samples, key } = this.toTelephone.next(nowMs);
    const beep = this.beepFrames > 0 && frameOf(BEEP, BEEP_FRAMES - this.beepFrames--);
    rtp.write(beep ? beep.map((sample, at) => sample + samples[at] / 2) : samples, key);
    this.toRadio.hear(said, this.toTelephone.quietFrames < ECHO_FRAMES);
    this.toRadio.tick(nowMs);
  }
}
