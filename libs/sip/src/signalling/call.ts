import { randomInt } from 'node:crypto';
import type { RtpSession } from '../media/rtp-session';
import { type Media, readMedia, writeDescription } from '../media/sdp';
import type { Agent, Dialog } from './dialog';
import { type Header, headersOf, quoted, type SipResponse } from './message';
import type { Asked, Served, Status } from './transactions';

/** An exchange says "Trying" at once, and a caller should not wait out the whole of Timer B to hear that it is dead. */
const FIRST_RESPONSE_MS = 8_000;
/** A proxy drops an INVITE that has had no response for three minutes (RFC 3261 §13.3.1.1). */
const PROGRESS_MS = 60_000;

export const ALLOW: Header = ['Allow', 'INVITE, ACK, CANCEL, BYE, OPTIONS, UPDATE'];

/** Why the exchange's side ended a call: with a `status` before it was answered, or by falling `silent`. */
export type Ending = { type: 'refused'; status: number } | { type: 'hung-up' | 'silent' | 'unusable-media' };

export interface CallHost extends Agent {
  /** The IP address for RTP. */
  mediaHost: string;
  isExchange(host: string): boolean;
  openRtp(): RtpSession;
  forget(call: SipCall): void;
}

/** One call with the exchange, in either direction (RFC 3261 §13 to §15). */
export class SipCall {
  onAnswered?: () => void;
  /** Not called for `hangUp`. */
  onEnded?: (ending: Ending) => void;
  /** From when it is dialled or answered, until it ends. */
  rtp: RtpSession | undefined;
  /** Before any answer, the exchange has said that it has something to play (RFC 3960). */
  announcing = false;
  private state: 'early' | 'up' | 'ended' = 'early';
  private media: Media | undefined;
  private dialled: Asked | undefined;
  private offered: Served | undefined;
  /** An INVITE whose success has had no ACK. */
  private unconfirmed: Served | undefined;
  private remoteSequence = -1;
  private timer: NodeJS.Timeout | undefined;
  private described = { id: randomInt(2 ** 32), version: 0, text: '' };

  constructor(
    private readonly host: CallHost,
    readonly dialog: Dialog,
  ) {}

  get answered(): boolean {
    return this.state === 'up';
  }

  dial(headers: Header[]): void {
    this.rtp = this.host.openRtp();
    this.timer = setTimeout(() => this.fail('silent'), FIRST_RESPONSE_MS);
    let acknowledge: (() => void) | undefined;
    const invite = {
      method: 'INVITE',
      headers: [['Contact', this.host.contact], ALLOW, ...headers] satisfies Header[],
    };
    this.dialled = this.dialog.ask({ ...invite, body: this.describe(this.rtp) }, (response) => {
      clearTimeout(this.timer);
      if (!response) return this.end({ type: 'silent' });
      if (response.status >= 300) return this.end({ type: 'refused', status: response.status });
      // An exchange that described its media early need not do so again.
      if (response.status < 200) {
        if (this.take(response.body) && response.status === 183) this.announcing = true;
        return;
      }
      if (acknowledge) return acknowledge();
      acknowledge = this.dialog.confirm(response);
      acknowledge();
      this.established(response);
    });
  }

  /** Takes the exchange's INVITE. Returns false, having refused it, if its media cannot be used. */
  receive(invite: Served): boolean {
    const { body, sequence } = invite.request;
    if (body && !this.take(body)) return (invite.respond(488, [MEDIA_WARNING]), false);
    [this.offered, this.remoteSequence] = [invite, sequence];
    invite.onCancel = () => this.state === 'early' && this.abandoned();
    invite.respond(100);
    return true;
  }

  /** Tells a caller that the call is ringing, or is queued. */
  progress(status: 180 | 182): void {
    if (this.state !== 'early' || !this.offered) return;
    this.offered.respond(status, this.dialogHeaders(this.offered));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.progress(status), PROGRESS_MS);
  }

  answer(): void {
    if (this.state !== 'early' || !this.offered) return;
    clearTimeout(this.timer);
    this.state = 'up';
    this.rtp = this.host.openRtp();
    this.rtp.media = this.media;
    this.accept(this.offered, this.rtp);
  }

  /** Refuses, cancels or ends it. `status` is for a refusal, and `why` for the exchange's log. Safe to repeat. */
  hangUp(status: Status = 603, why?: string): void {
    const { state } = this;
    if (state === 'ended') return;
    this.close();
    const reason: Header[] = why ? [['Warning', `399 talkpath ${quoted(why)}`]] : [];
    if (state === 'early')
      return this.offered ? this.offered.respond(status, reason) : this.dialled?.cancel();
    const bye = () => void this.dialog.ask({ method: 'BYE' });
    // A BYE must not overtake the answer (§15).
    if (this.unconfirmed) this.unconfirmed.onAck = bye;
    else bye();
  }

  /** A request within the dialog. */
  serve(served: Served): void {
    const { method, sequence, body } = served.request;
    if (sequence <= this.remoteSequence) return served.respond(500);
    this.remoteSequence = sequence;
    if (method === 'OPTIONS') return served.respond(200, [ALLOW]);
    if (method === 'BYE') {
      served.respond(200);
      return this.state === 'early' && this.offered ? this.abandoned() : this.end({ type: 'hung-up' });
    }
    // An exchange may update the name of the party while it rings.
    if (this.state === 'early' && method === 'UPDATE' && !body)
      return served.respond(200, [['Contact', this.host.contact]]);
    if (this.state !== 'up' || !this.rtp) return served.respond(491);
    // A refused offer leaves the session as it was (§14.2).
    if (body && !this.take(body)) return served.respond(488, [MEDIA_WARNING]);
    this.dialog.retarget(served.request);
    this.accept(served, this.rtp);
  }

  private established(response: SipResponse): void {
    // The answer crossed with the CANCEL.
    if (this.state === 'ended') return void this.dialog.ask({ method: 'BYE' });
    this.state = 'up';
    // If nobody listened to the exchange's ringing tone, it must not be played late.
    this.rtp?.flush();
    if (response.body ? this.take(response.body) : this.media) this.onAnswered?.();
    else this.fail('unusable-media');
  }

  /** An INVITE with no offer gets one, and its ACK has the answer (§13.2.1). */
  private accept(served: Served, rtp: RtpSession): void {
    const { method, body } = served.request;
    const description = body || method === 'INVITE' ? this.describe(rtp, body ? this.media : undefined) : '';
    served.respond(200, [...this.dialogHeaders(served), ALLOW], description);
    if (method !== 'INVITE') return;
    this.unconfirmed = served;
    served.onAck = (ack) => {
      if (this.unconfirmed !== served) return;
      this.unconfirmed = undefined;
      if (!ack) this.fail('silent');
      else if (!body && !this.take(ack.body)) this.fail('unusable-media');
    };
  }

  private take(description: string): boolean {
    const media = readMedia(description);
    if (!media || !(media.host === undefined || this.host.isExchange(media.host))) return false;
    this.media = media;
    if (this.rtp) this.rtp.media = media;
    return true;
  }

  /** The version changes only when the description does (RFC 3264 §8). */
  private describe({ port }: RtpSession, offer?: Media): string {
    const { described } = this;
    const write = () => writeDescription({ ...described, host: this.host.mediaHost, port }, offer);
    if (write() !== described.text) described.version++;
    return (described.text = write());
  }

  private dialogHeaders({ request }: Served): Header[] {
    const routes = headersOf(request, 'record-route').map((route): Header => ['Record-Route', route]);
    return [...routes, ['Contact', this.host.contact]];
  }

  private abandoned(): void {
    this.offered?.respond(487);
    this.end({ type: 'hung-up' });
  }

  private fail(type: 'silent' | 'unusable-media'): void {
    if (this.state === 'ended') return;
    this.hangUp();
    this.onEnded?.({ type });
  }

  private end(ending: Ending): void {
    if (this.state === 'ended') return;
    this.close();
    this.onEnded?.(ending);
  }

  private close(): void {
    this.state = 'ended';
    clearTimeout(this.timer);
    this.rtp = void this.rtp?.close();
    this.host.forget(this);
  }
}

const MEDIA_WARNING: Header = ['Warning', '305 talkpath "Only G.711 over RTP, from the PBX itself"'];
