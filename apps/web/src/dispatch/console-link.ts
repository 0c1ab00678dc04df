import {
  CONSOLE_PATH,
  type ConsoleAddress,
  type ConsoleGroup,
  type ConsoleNews,
  type ConsoleOrder,
  type ConsoleRequest,
} from '@talkpath/live-view';
import { CLOSED, type ConsoleState, withChanges } from './console-state';
import { openMicrophone } from './microphone';
import { Speaker } from './speaker';

/** The service speaks at least every 5 s. */
const SILENCE_MS = 12_000;
const RECONNECT_MS = 1_500;
const LOST = 'The link to the dispatch service is down.';

const byId = (groups: ConsoleGroup[]) => new Map(groups.map((group) => [group.id, group]));

export type OrderAnswer = Extract<ConsoleNews, { type: 'answer' }>;

/** The page's end of the console's WebSocket. It lasts across pages, so that a dispatcher goes on hearing. */
export class ConsoleLink {
  readonly speaker = new Speaker((sounding) => this.update({ sounding }));
  state = CLOSED;
  private socket: WebSocket | undefined;
  private timer: number | undefined;
  private serial = 0;
  private pressed: number | undefined;
  private lastPress = 0;
  private listened: number[] = [];
  private microphone: ReturnType<typeof openMicrophone> | undefined;
  private readonly waiting = new Map<number, (answer: OrderAnswer) => void>();
  private readonly watchers = new Set<() => void>();

  readonly subscribe = (watcher: () => void) => {
    this.watchers.add(watcher);
    return () => void this.watchers.delete(watcher);
  };

  connect(): void {
    const socket = (this.socket = new WebSocket(location.origin.replace('http', 'ws') + CONSOLE_PATH));
    socket.binaryType = 'arraybuffer';
    socket.onclose = () => this.retry();
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      this.after(SILENCE_MS, () => this.retry());
      if (typeof data === 'string') this.hear(JSON.parse(data) as ConsoleNews);
      else this.speaker.play(data);
    };
    this.after(SILENCE_MS, () => this.retry());
  }

  close(): void {
    this.drop();
    this.closeMicrophone();
    this.speaker.close();
  }

  /** Rejects with the service's own words. */
  order(order: ConsoleOrder): Promise<OrderAnswer> {
    if (!this.state.open) return Promise.reject(new Error(this.state.fault ?? LOST));
    const serial = ++this.serial;
    this.send({ type: 'order', serial, order });
    return new Promise((resolve, reject) =>
      this.waiting.set(serial, (answer) =>
        answer.error ? reject(new Error(answer.error)) : resolve(answer),
      ),
    );
  }

  listen(groups: number[]): void {
    this.listened = groups;
    if (this.state.open) this.send({ type: 'listen', groups });
  }

  press(to: ConsoleAddress, options = { emergency: false, broadcast: false }): void {
    if (!this.state.open || this.pressed) return;
    const serial = (this.pressed = this.lastPress = ++this.serial);
    this.update({ talk: { to, state: 'asking' } });
    // The floor is not taken until there is a microphone, so that nobody talks to no purpose.
    if (this.state.vocoder) this.microphone ??= openMicrophone((pcm) => this.say(pcm));
    Promise.resolve(this.microphone).then(
      () => this.pressed === serial && this.send({ type: 'talk', serial, to, ...options }),
      ({ message }: Error) => {
        this.microphone = undefined;
        this.update({ talk: { to, state: 'failed', reason: `The microphone cannot be used: ${message}` } });
      },
    );
  }

  release(): void {
    if (!this.pressed) return;
    this.pressed = undefined;
    this.send({ type: 'release' });
    if (this.state.talk?.state !== 'failed') this.update({ talk: undefined });
  }

  closeMicrophone(): void {
    this.release();
    this.microphone?.then(
      (microphone) => microphone.close(),
      () => undefined,
    );
    this.microphone = undefined;
  }

  dismissFault(): void {
    this.update({ fault: undefined });
  }

  private say(pcm: ArrayBuffer): void {
    if (this.pressed && this.state.talk?.state === 'granted') this.socket?.send(pcm);
  }

  private hear(news: ConsoleNews): void {
    switch (news.type) {
      case 'session': {
        const { unit, vocoder, groups } = news;
        this.send({ type: 'listen', groups: this.listened });
        return this.update({ unit, vocoder, fault: undefined, groups: byId(groups) });
      }
      case 'groups':
        return this.update({ groups: byId(news.groups) });
      case 'changes':
        return this.update({
          ...withChanges(this.state, news.changes, news.reset),
          open: true,
          staleZones: news.staleZones,
        });
      case 'talk': {
        const { talk } = this.state;
        if (talk && news.serial === this.lastPress)
          this.update({ talk: { to: talk.to, state: news.state, reason: news.reason } });
        return;
      }
      case 'answer':
        this.waiting.get(news.serial)?.(news);
        return void this.waiting.delete(news.serial);
      case 'fault':
        return this.update({ fault: news.reason });
    }
  }

  private retry(): void {
    this.drop();
    this.after(RECONNECT_MS, () => this.connect());
  }

  private drop(): void {
    clearTimeout(this.timer);
    if (this.socket) Object.assign(this.socket, { onclose: null, onmessage: null }).close();
    this.socket = undefined;
    for (const [serial, answer] of this.waiting)
      answer({ type: 'answer', serial, error: `${LOST} The order may have been carried out.` });
    this.waiting.clear();
    const { talk, fault = LOST } = this.state;
    this.update({
      open: false,
      fault,
      ringing: [],
      talk: talk && { to: talk.to, state: 'failed', reason: LOST },
    });
  }

  private send(request: ConsoleRequest): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(request));
  }

  private after(delayMs: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(action, delayMs);
  }

  private update(change: Partial<ConsoleState>): void {
    this.state = { ...this.state, ...change };
    for (const watcher of this.watchers) watcher();
  }
}
