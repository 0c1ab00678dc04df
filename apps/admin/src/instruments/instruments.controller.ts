import { Controller, Delete, Get, HttpCode, Inject, Param, Put, Res } from '@nestjs/common';
import type { Grant } from '@talkpath/access';
import { API, checked } from '@talkpath/admin-api';
import { DatabaseLink, recordAudit } from '@talkpath/database';
import type { Reading } from '@talkpath/instruments';
import { LOGGER, type Logger } from '@talkpath/platform';
import { CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import { wavHeader } from '@talkpath/recordings';
import type { Response } from 'express';
import type { z } from 'zod';
import { Caller, Endpoint, ValidBody, ValidQuery } from '../http/endpoint';
import { STALL_MS } from '../live/readers';
import { channelPath, patternOrder, recordingQuery, sitePath, survey } from './shapes';
import { SiteInstruments } from './site-instruments';

const asJson = ({ traces }: Reading): Reading<string> => ({
  traces: traces.map(({ eye, ...trace }) => ({
    ...trace,
    eye: eye && { ...eye, density: Buffer.from(eye.density).toString('base64') },
  })),
});

/** Aborts when the reader leaves. */
function whileOpen(response: Response): AbortSignal {
  const stop = new AbortController();
  if (response.destroyed) stop.abort();
  response.once('close', () => stop.abort());
  return stop.signal;
}

/** The header tells nginx to pass each part on at once. A reader that stops reading is cut off. */
const beginStream = (response: Response, type: string) =>
  response.setTimeout(STALL_MS).set({ 'Content-Type': type, 'X-Accel-Buffering': 'no' });

@Controller(`${API}/instruments/:site`)
export class InstrumentsController {
  constructor(
    @Inject(SiteInstruments) private readonly instruments: SiteInstruments,
    @Inject(DatabaseLink) private readonly link: DatabaseLink,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  @Get()
  @Endpoint({
    permission: 'watch',
    summary: "List a site's channels, with their receivers and test patterns",
    response: survey,
  })
  async survey(@Caller() grant: Grant, @Param() path: unknown): Promise<z.output<typeof survey>> {
    const result = await this.instruments.ask(grant, checked(sitePath, path).site, { type: 'survey' });
    return { channels: result?.type === 'survey' ? result.channels : [] };
  }

  @Get(':channel/readings')
  @Endpoint({
    permission: 'watch',
    summary: "Follow a channel's spectrum, eye and bit errors",
    description: 'Twice a second, for the transmitter and for each receiver. They hold no speech.',
    produces: 'text/event-stream',
    stream: true,
  })
  async readings(@Caller() grant: Grant, @Param() path: unknown, @Res() response: Response): Promise<void> {
    const { site, channel } = checked(channelPath, path);
    for await (const result of this.instruments.run(
      grant,
      site,
      { type: 'measure', channel },
      whileOpen(response),
    )) {
      if (result.type === 'started') beginStream(response, 'text/event-stream').flushHeaders();
      if (response.req.method === 'HEAD') break;
      // Each reading replaces the last, so a reader that is behind just misses one.
      if (result.type === 'reading' && !response.writableNeedDrain)
        response.write(`data: ${JSON.stringify(asJson(result))}\n\n`);
    }
    response.end();
  }

  @Get(':channel/recording')
  @Endpoint({
    permission: 'record-channel',
    summary: 'Record a channel from now on, as a file that `talkpath decode` reads',
    query: recordingQuery,
    produces: 'audio/wav',
    stream: true,
  })
  async record(
    @Caller() grant: Grant,
    @Param() path: unknown,
    @ValidQuery() query: z.output<typeof recordingQuery>,
    @Res() response: Response,
  ): Promise<void> {
    const { site, channel } = checked(channelPath, path);
    const { direction, seconds } = query;
    if (response.req.method === 'HEAD') return void response.type('audio/wav').end();
    const what = `a recording of channel ${channel} at site ${site}, ${direction}, for ${seconds} s`;
    await this.audited(grant, what, async () => {
      const job = { type: 'record', channel, ...query } as const;
      for await (const result of this.instruments.run(grant, site, job, whileOpen(response))) {
        if (result.type !== 'samples') continue;
        if (!response.headersSent) {
          const dataBytes = 2 * result.tracks * CHANNEL_SAMPLE_RATE * seconds;
          const header = wavHeader(CHANNEL_SAMPLE_RATE, result.tracks, dataBytes);
          beginStream(response.attachment(`site${site}-ch${channel}-${direction}.wav`), 'audio/wav')
            .set('Content-Length', String(header.length + dataBytes))
            .write(header);
        }
        response.write(result.pcm);
      }
    });
    response.end();
  }

  @Put(':channel/pattern')
  @HttpCode(204)
  @Endpoint({
    permission: 'test-channel',
    summary: 'Take a channel out of service, and send a test pattern on it',
    description: '409 if the site cannot spare the channel, or may not transmit on it.',
    body: patternOrder,
  })
  async startPattern(
    @Caller() grant: Grant,
    @Param() path: unknown,
    @ValidBody() order: z.output<typeof patternOrder>,
  ): Promise<void> {
    const { site, channel } = checked(channelPath, path);
    const what = `the test pattern ${order.pattern} on channel ${channel} at site ${site} for ${order.seconds} s`;
    await this.audited(grant, what, () =>
      this.instruments.ask(grant, site, { type: 'start-pattern', channel, ...order }),
    );
  }

  @Delete(':channel/pattern')
  @HttpCode(204)
  @Endpoint({ permission: 'test-channel', summary: "End a channel's test pattern, if it has one" })
  async stopPattern(@Caller() grant: Grant, @Param() path: unknown): Promise<void> {
    const { site, channel } = checked(channelPath, path);
    await this.instruments.ask(grant, site, { type: 'stop-pattern', channel });
    await this.note(grant, `Stopped any test pattern on channel ${channel} at site ${site}`);
  }

  /** The entry comes first, so that nothing is done that the audit log lacks. */
  private async audited(grant: Grant, what: string, action: () => Promise<unknown>): Promise<void> {
    await this.audit(grant, `Ordered ${what}`);
    try {
      await action();
    } catch (error) {
      await this.note(grant, `Did not get ${what}: ${(error as Error).message}`);
      throw error;
    }
  }

  private async audit({ principal }: Grant, summary: string): Promise<void> {
    await recordAudit(this.link.database.prisma, { actor: principal.name, summary, changes: [] });
  }

  /** For what must not depend on the database. */
  private note(grant: Grant, summary: string): Promise<void> {
    return this.audit(grant, summary).catch((err: unknown) =>
      this.logger.warn({ err, summary }, 'Could not audit an action'),
    );
  }
}
