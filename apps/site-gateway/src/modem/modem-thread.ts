import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { LOGGER, type Logger, OPTIONS, parseAddress } from '@talkpath/platform';
import { readRadioFile } from '@talkpath/radio';
import { airRadioFile } from '@talkpath/sample-link';
import type { Network } from '@talkpath/system-plan';
import { Subject } from 'rxjs';
import type { GatewayServiceOptions } from '../options';
import { RADIO_DRIVERS } from '../radios/drivers';
import { RegisterFile } from '../store/register-file';
import type { FromModem, ModemSetup, ModemStatus, ToModem } from './protocol';

/** The thread reports every second. Its transmitters have stopped long before this, for want of samples. */
const HUNG_AFTER_S = 10;
const CLOSE_MS = 3_000;

/** Owns the real-time thread. */
@Injectable()
export class ModemThread implements OnModuleInit, OnModuleDestroy {
  readonly effects = new Subject<FromModem>();
  status: ModemStatus | undefined;
  private worker: Worker | undefined;
  private watchdog: NodeJS.Timeout | undefined;
  private silentS = 0;

  constructor(
    @Inject(OPTIONS) private readonly options: GatewayServiceOptions,
    @Inject(RegisterFile) private readonly file: RegisterFile,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onModuleInit(): Promise<void> {
    const { site, air, radioFile, mode, authenticationPlugin } = this.options;
    const workerData: ModemSetup = {
      site,
      mode,
      authenticationPlugin,
      radios:
        radioFile === undefined
          ? airRadioFile(air === undefined ? undefined : { ...parseAddress(air), site })
          : readRadioFile(radioFile, RADIO_DRIVERS),
      stored: await this.file.load(),
    };
    this.checkAuthentication(workerData.stored?.network);
    // The build puts the thread's bundle beside the one that this file is in.
    this.worker = new Worker(join(__dirname, 'modem-worker.js'), { workerData });
    this.worker.on('message', (news: FromModem[]) => news.forEach((item) => this.receive(item)));
    // A plug-in that cannot be loaded fails the start, with the thread's own error.
    if (authenticationPlugin !== undefined) await once(this.worker, 'message');
    this.worker.on('error', (error) => this.fail(error));
    // Ticks are counted and not timed, so that a stall of the whole process is not taken for a hang.
    this.watchdog = setInterval(() => {
      if (++this.silentS > HUNG_AFTER_S)
        this.fail(new Error(`The modem thread has hung for ${HUNG_AFTER_S} s`));
    }, 1_000);
  }

  async onModuleDestroy(): Promise<void> {
    const { worker } = this;
    clearInterval(this.watchdog);
    if (!worker || worker.threadId < 0) return;
    worker.removeAllListeners('message');
    this.post({ type: 'close' });
    await once(worker, 'exit', { signal: AbortSignal.timeout(CLOSE_MS) }).catch(() => worker.terminate());
  }

  post(input: ToModem): void {
    this.worker?.postMessage(input);
  }

  private fail(error: Error): void {
    clearInterval(this.watchdog);
    void this.worker?.removeAllListeners('message').terminate();
    this.worker = this.status = undefined;
    this.logger.fatal({ err: error }, 'The modem thread failed');
    this.options.onFatal(error);
  }

  private receive(item: FromModem): void {
    this.silentS = 0;
    if (item.type === 'store') {
      this.checkAuthentication(item.update.network);
      return this.file.merge(item.update);
    }
    if (item.type === 'status') this.status = item;
    this.effects.next(item);
  }

  private checkAuthentication(network: Network | undefined): void {
    if (!network?.system.authentication || this.options.authenticationPlugin !== undefined) return;
    this.logger.warn(
      'With no TALKPATH_AUTHENTICATION_PLUGIN, authentication uses a non-standard function that no real radio passes',
    );
  }
}
