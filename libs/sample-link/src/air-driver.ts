import { once } from 'node:events';
import { connect } from 'node:net';
import { impliedRadioFile, iqSignals, type RadioDriver, type RadioFile } from '@talkpath/radio';
import { samplesOf } from '@talkpath/radio-port';
import { z } from 'zod';
import { BLOCK_MS, BlockReader, encodeBlock, LEAD_BLOCKS } from './blocks';

/** Air that is silent for this long is dropped, and joined afresh. */
const STALL_MS = 1_000;

const options = z.strictObject({ host: z.string(), port: z.int(), site: z.int() });
type Options = z.output<typeof options>;

/** A gateway's radios, when the air is simulated. */
export const airDriver: RadioDriver<Options> = {
  name: 'air',
  carries: 'samples',
  options,
  async open({ options: { host: address, port, site } }, host) {
    const socket = connect({ host: address, port, noDelay: true, timeout: STALL_MS });
    socket.on('timeout', () => socket.destroy(new Error('The simulated air has stopped')));
    await once(socket, 'connect');
    const reader = new BlockReader();
    let count = 0;
    socket.write(Uint8Array.of(site & 0xff, site >> 8));
    socket.on('data', (chunk: Buffer) => {
      let blocks;
      try {
        blocks = reader.push(chunk);
      } catch (error) {
        return void socket.destroy(error as Error);
      }
      for (const block of blocks) host.samples(count++, iqSignals(block));
    });
    socket.on('error', ({ message }) => host.fail(message));
    socket.on('close', () => host.fail('The simulated air has closed'));
    return {
      transmit: (emissions) => void socket.write(encodeBlock(samplesOf(emissions))),
      close: () => Promise.resolve(void socket.destroy()),
    };
  },
};

/** What stands for the radio file at a site on simulated air, or with no radios. */
export const airRadioFile = (air: Options | undefined): RadioFile =>
  impliedRadioFile(LEAD_BLOCKS * BLOCK_MS, air && { driver: airDriver.name, options: air });
