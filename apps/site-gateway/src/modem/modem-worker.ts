/** The gateway's real-time thread: radios, modems and site logic. Nothing here waits for the network or the disk. */
import { parentPort, workerData } from 'node:worker_threads';
import { Gateway, SiteModem } from '@talkpath/nxdn-site';
import { P25Modem } from '@talkpath/p25-site';
import { steadyNowMs } from '@talkpath/platform';
import { favourThisThread } from '@talkpath/tuning';
import { checkChannelPlan, modemChannels, Rack, type RackStatus } from '@talkpath/radio';
import {
  BLOCK_MS,
  BLOCK_SAMPLES,
  type BlockModem,
  CHANNEL_SAMPLE_RATE,
  type Emissions,
  type Receptions,
} from '@talkpath/radio-port';
import { airDriver } from '@talkpath/sample-link';
import { tapSite } from '../instruments/site-tap';
import { RADIO_DRIVERS } from '../radios/drivers';
import { openAuthenticator } from './authenticator';
import type { FromModem, ModemSetup, ToModem } from './protocol';

const COUNTS_EVERY_MS = 1_000;
const DRIVERS = [...RADIO_DRIVERS, airDriver];

const tell = (...news: FromModem[]) => parentPort?.postMessage(news);
const { site, radios, mode, stored, authenticationPlugin } = workerData as ModemSetup;
const authenticator = openAuthenticator(authenticationPlugin);
// The first message, even an empty one, says that the thread has started.
tell();
favourThisThread();
const originMs = Date.now();
const gateway = new Gateway({
  site,
  mode,
  stored,
  originMs,
  authenticator,
  unfitForControl: modemChannels(radios, DRIVERS),
  callIdPrefix: `s${site}.${originMs.toString(36)}`,
});
const renderedSamples = (radios.leadMs / BLOCK_MS) * BLOCK_SAMPLES;
const nxdn = new SiteModem(gateway, CHANNEL_SAMPLE_RATE, 0, renderedSamples);
const modems: BlockModem[] = [
  nxdn,
  new P25Modem(gateway, CHANNEL_SAMPLE_RATE, 0, renderedSamples, nxdn.heard),
];
const tap = tapSite({
  modem: {
    receive: (receptions, count) => modems.forEach((modem) => modem.receive(receptions, count)),
    render: (count) => new Map(modems.flatMap((modem) => [...modem.render(count)])),
  },
  gateway,
  renderedSamples,
  transmits: (channel) => rack.transmits(channel),
  tell: (news) => tell({ type: 'instruments', nowMs: steadyNowMs(), news }),
});
const rack: Rack = new Rack(radios, DRIVERS, {
  plan: () => gateway.identity?.plan,
  continuous: () => gateway.continuous,
  exchange,
  changed,
  warn: (text, radio) => tell({ type: 'radio-warning', nowMs: steadyNowMs(), text: `${radio}: ${text}` }),
});
let failedRadios: number[] = [];
let outOfService: number[] = [];
let lateFrames = 0;
let lastStatus = '';
let checkedPlan: unknown;

function flush(): void {
  const nowMs = steadyNowMs();
  const news = gateway.takeEffects().map((effect): FromModem => {
    if (effect.type !== 'air') return { ...effect, nowMs };
    return {
      ...effect,
      nowMs,
      record: { ...effect.record, atMs: Math.round(nowMs + effect.record.atMs - nxdn.nowMs) },
    };
  });
  const status = { ...gateway.health, settled: gateway.settled, failedRadios };
  if (lastStatus !== (lastStatus = JSON.stringify(status))) news.push({ type: 'status', nowMs, ...status });
  if (news.length > 0) parentPort?.postMessage(news);
}

function exchange(receptions: Receptions): Emissions {
  tap.receive(receptions, BLOCK_SAMPLES);
  flush();
  const framesBefore = nxdn.framesSent;
  const emissions = tap.render(BLOCK_SAMPLES);
  if (rack.late) lateFrames += nxdn.framesSent - framesBefore;
  flush();
  return emissions;
}

function changed(status: RackStatus): void {
  const channelsIn = (...states: string[]) =>
    status.channels.flatMap(({ channel, state }) => (states.includes(state) ? channel : []));
  failedRadios = channelsIn('malfunctioned', 'unconfigured');
  if (String(outOfService) !== String((outOfService = [...failedRadios, ...channelsIn('user-disabled')])))
    gateway.setFailedRadios(outOfService, nxdn.nowMs);
  tell({ type: 'rack', nowMs: steadyNowMs(), ...status });
}

/** Says what is wrong between the radio file and each new plan. */
function checkPlan(): void {
  const { identity } = gateway;
  if (!identity || identity.plan === checkedPlan || radios.channels.length === 0) return;
  checkedPlan = identity.plan;
  for (const { text } of checkChannelPlan(radios, DRIVERS, identity))
    tell({ type: 'radio-warning', nowMs: steadyNowMs(), text });
}

parentPort?.on('message', (input: ToModem) => {
  if (input.type === 'close') return void rack.close().finally(() => process.exit());
  if (input.type === 'instruments') tap.order(input.order);
  else if (input.type === 'message') gateway.message(input.link, input.message, nxdn.nowMs);
  else if (input.type === 'relayed') gateway.relayed(input.frame, nxdn.nowMs);
  else if (input.type === 'transcoded') gateway.transcoded(input.answer, nxdn.nowMs);
  else if (input.type === 'link-up') gateway.linkUp(input.link);
  else gateway.linkDown(input.link);
  flush();
});

setInterval(() => {
  checkPlan();
  const { bits, errors: bitErrors } = nxdn.quality;
  const counts = { slots: gateway.slots ?? {}, bits, bitErrors, lateFrames };
  tell({
    type: 'counts',
    nowMs: steadyNowMs(),
    ...counts,
    mishaps: rack.mishaps,
    receivers: nxdn.receiverQuality,
  });
}, COUNTS_EVERY_MS);
