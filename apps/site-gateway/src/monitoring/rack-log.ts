import type { Logger } from '@talkpath/platform';
import type { RackStatus } from '@talkpath/radio';

const MAX_WARNINGS = 500;

/** Logs each change among a site's radios, subsites and channels, and each warning once. */
export class RackLog {
  private readonly states = new Map<string, string>();
  private readonly warned = new Set<string>();
  private stuck: number[] = [];

  constructor(private readonly logger: Logger) {}

  warn(text: string): void {
    if (this.warned.size >= MAX_WARNINGS) this.warned.clear();
    if (this.warned.size < this.warned.add(text).size) this.logger.warn(text);
  }

  note({ radios, subsites, channels, stuck }: RackStatus): void {
    const { logger } = this;
    for (const { name: radio, state, cause, leads } of radios) {
      if (state !== 'starting' && this.changed(`radio ${radio}`, `${state} ${cause}`)) {
        if (state === 'failed') logger.error({ radio, cause }, 'A radio has failed');
        else logger.info({ radio }, 'A radio works');
      }
      if (leads && radios.length > 1 && this.changed('clock', `radio ${radio}`))
        logger.info({ radio }, "A radio leads the site's clock");
    }
    for (const { name: subsite, state, ...numbers } of subsites) {
      // A site of one subsite says all that there is to say by its channels.
      if (subsites.length > 1 && this.changed(`subsite ${subsite}`, state))
        logger[state === 'enabled' ? 'info' : 'warn'](
          { subsite, state, ...numbers },
          'A subsite changed state',
        );
    }
    const moved = channels.filter(({ channel, state }) => this.changed(`channel ${channel}`, state));
    for (const state of new Set(moved.map(({ state }) => state))) {
      const numbers = moved.flatMap((each) => (each.state === state ? each.channel : []));
      logger[state === 'enabled' ? 'info' : 'warn']({ channels: numbers, state }, 'Channels changed state');
    }
    for (const channel of stuck.filter((each) => !this.stuck.includes(each)))
      logger.error({ channel }, 'A transmitter was keyed for longer than maxKeyedS, and has been stopped');
    this.stuck = stuck;
  }

  private changed(what: string, state: string): boolean {
    const before = this.states.get(what) ?? 'enabled';
    this.states.set(what, state);
    return state !== before;
  }
}
