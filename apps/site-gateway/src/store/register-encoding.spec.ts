import { convert, wire } from '@talkpath/proto';
import { homeRegisterOf, systemPlanSchema } from '@talkpath/system-plan';
import { encodeHome, encodeRegisters } from './register-encoding';

it('reads back as the one message that it would have been', async () => {
  const plan = systemPlanSchema.parse({
    system: { code: 1 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
    units: [{ id: '1-4100', alias: 'Unit {id}' }],
    groups: [{ id: '1-3' }],
  });
  const home = homeRegisterOf(plan, 7);
  const visitors = plan.units.slice(0, 2_001).map(({ id }) => ({ unit: id, site: 1, atMs: id }));
  const whole = convert.provision.toWire({ network: plan.network, home, visitors });
  const pieces = await encodeRegisters({ network: plan.network, visitors }, await encodeHome(home));
  const { encode, decode } = wire.WatchRegistersResponse;
  expect(Buffer.from(encode(decode(pieces)).finish()).equals(encode(whole).finish())).toBe(true);
});
