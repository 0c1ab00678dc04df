import { addNoise, Random } from '@talkpath/dsp';
import { receptionsOf } from '@talkpath/radio-port';
import { networkSchema } from '@talkpath/system-plan';
import { identityOf } from './identity';
import { SiteModem } from './site-modem';

it('does not take noise for a carrier when a receiver starts late', () => {
  const network = networkSchema.parse({
    system: { code: 1 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
  });
  const port = { identity: identityOf(network, 1), carrier: jest.fn(), receive: jest.fn(), tick: jest.fn() };
  const modem = new SiteModem(port, 48_000);
  const random = new Random(1);
  const hear = (power: number) => {
    const iq = new Float32Array(960);
    addNoise(iq, power, random);
    modem.receive(receptionsOf(new Map([[1, iq]])), 480);
  };
  modem.receive(new Map(), 480);
  for (let block = 0; block < 20; block++) hear(0.01);
  expect(port.carrier).not.toHaveBeenCalled();
  hear(1);
  expect(port.carrier).toHaveBeenCalledTimes(1);
});
