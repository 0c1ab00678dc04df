import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { convert, type Provision, wire } from '@talkpath/proto';
import type { StoredRegisters } from '@talkpath/site-link';
import type { Network } from '@talkpath/system-plan';
import { Registers } from '@talkpath/trunking';
import type { GatewayServiceOptions } from '../options';
import { encodeHome, encodeRegisters } from './register-encoding';

/** Changes are gathered for this long, which bounds the writes during a rush of registrations. */
const GATHER_MS = 500;

/**
 * The site's copy of the plan and the registers on disk. Each of its two files is one `WatchRegistersResponse`,
 * replaced whole. The small one holds only the network, so that a site whose registers are damaged can still repeat.
 */
@Injectable()
export class RegisterFile implements OnApplicationShutdown {
  private readonly path: string;
  private readonly registers = new Registers();
  private network: Network | undefined;
  private networkChanged = false;
  private encodedHome: Promise<Uint8Array> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private writing = Promise.resolve();

  constructor(
    @Inject(OPTIONS) private readonly options: GatewayServiceOptions,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.path = join(options.dataDir, `site-${options.site}`);
  }

  /** A damaged file does not keep the site down: call control will send the registers again. */
  async load(): Promise<StoredRegisters | undefined> {
    await mkdir(dirname(this.path), { recursive: true });
    const stored = (await this.read('registers')) ?? (await this.read('network'));
    this.network = stored?.network;
    if (stored) this.registers.apply(stored);
    return stored;
  }

  merge(update: Provision): void {
    this.network = update.network ?? this.network;
    this.networkChanged ||= update.network !== undefined;
    if (update.home) this.encodedHome = undefined;
    this.registers.apply(update);
    this.timer ??= setTimeout(() => this.save(), GATHER_MS);
  }

  async onApplicationShutdown(): Promise<void> {
    if (this.timer) this.save();
    await this.writing;
  }

  private save(): void {
    this.timer = void clearTimeout(this.timer);
    this.writing = this.writing
      .then(async () => {
        const { network, networkChanged } = this;
        this.networkChanged = false;
        const { home, visitors } = this.registers.snapshot();
        const encodedHome = await (this.encodedHome ??= encodeHome(home));
        await this.write('registers', await encodeRegisters({ network, visitors }, encodedHome));
        if (networkChanged) await this.write('network', await encodeRegisters({ network, visitors: [] }));
      })
      .catch((err: unknown) => this.logger.error({ err, file: this.path }, 'Cannot store the registers'));
  }

  private async read(kind: string): Promise<StoredRegisters | undefined> {
    const file = `${this.path}.${kind}`;
    try {
      const { network, ...registers } = convert.provision.fromWire(
        wire.WatchRegistersResponse.decode(await readFile(file)),
      );
      if (!network?.sites.some(({ code }) => code === this.options.site))
        throw new Error('it holds no plan for this site');
      return { network, ...registers };
    } catch (err) {
      if ((err as NodeJS.ErrnoException).code !== 'ENOENT')
        this.logger.warn({ err, file }, 'Cannot read the stored registers');
      return undefined;
    }
  }

  private async write(kind: string, contents: Uint8Array): Promise<void> {
    const file = `${this.path}.${kind}`;
    await writeFile(`${file}.new`, contents, { flush: true, mode: 0o600 });
    await rename(`${file}.new`, file);
  }
}
