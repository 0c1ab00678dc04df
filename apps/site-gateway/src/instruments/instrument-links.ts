import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { type Answer, isLast } from '@talkpath/instruments';
import { createClient, keepOpen, OPTIONS } from '@talkpath/platform';
import { instrumentWire, tryFromWire, wire, WireError } from '@talkpath/proto';
import type { GatewayServiceOptions } from '../options';
import { InstrumentDesk } from './instrument-desk';

/** Ten seconds of a recording. A backhaul that falls further behind loses the stream, and its jobs end. */
const MAX_BACKLOG_ANSWERS = 100;

/** Takes jobs from every call-control. Each has a connection of its own, so that no call waits behind samples. */
@Injectable()
export class InstrumentLinks implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly owned: { close(): void }[] = [];

  constructor(
    @Inject(OPTIONS) private readonly options: GatewayServiceOptions,
    @Inject(InstrumentDesk) private readonly desk: InstrumentDesk,
  ) {}

  onApplicationBootstrap(): void {
    for (const address of new Set(this.options.callControl)) this.attach(address);
  }

  onModuleDestroy(): void {
    for (const part of this.owned.splice(0).reverse()) part.close();
  }

  private attach(address: string): void {
    const client = createClient(wire.SiteInstrumentServiceClient, address);
    const cancels = new Map<number, () => void>();
    const cancel = (id: number) => {
      cancels.get(id)?.();
      cancels.delete(id);
    };
    const reply = (id: number, answer: Answer) => {
      stream.send({ site: 0, id, answer: instrumentWire.answer.toWire(answer) });
      if (isLast(answer)) cancels.delete(id);
    };
    const stream = keepOpen<wire.AttachRequest, wire.AttachResponse>({
      open: () => client.attach(),
      maxBacklogMessages: MAX_BACKLOG_ANSWERS,
      onUp: () => stream.send({ site: this.options.site, id: 0, answer: undefined }),
      onMessage: ({ id, job: sent }) => {
        cancel(id);
        if (!sent) return;
        const job = tryFromWire(instrumentWire.job, sent);
        if (job instanceof WireError)
          return reply(id, {
            type: 'refused',
            reason: 'conflict',
            message: `The site cannot do that: ${job.message}`,
          });
        cancels.set(
          id,
          this.desk.run(job, (answer) => reply(id, answer)),
        );
      },
      onDown: () => [...cancels.keys()].forEach(cancel),
    });
    this.owned.push(client, stream);
  }
}
