import { context, propagation, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { createLogger } from '@talkpath/platform';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type OtlpReceiver, startOtlpReceiver } from '../../../test/support/otlp-receiver';
import { startTelemetry, type Telemetry, type TelemetryOptions } from './telemetry';

// This is the real exporter, with its import() of node:http rewritten as require(), which Jest can follow.
jest.mock('@opentelemetry/exporter-trace-otlp-http', () => {
  const { outputFiles } = jest.requireActual<typeof import('esbuild')>('esbuild').buildSync({
    entryPoints: [require.resolve('@opentelemetry/exporter-trace-otlp-http')],
    bundle: true,
    platform: 'node',
    supported: { 'dynamic-import': false },
    write: false,
  });
  const bundle = { exports: {} };
  new Function('module', 'exports', 'require', outputFiles[0].text)(bundle, bundle.exports, require);
  return bundle.exports;
});

let receiver: OtlpReceiver;
let telemetry: Telemetry | undefined;

const start = (options: Partial<TelemetryOptions> = {}) =>
  (telemetry = startTelemetry({ service: 'call-control', instance: 'a', ...options }));
const tracer = () => trace.getTracer('test');

beforeEach(async () => {
  receiver = await startOtlpReceiver();
});
afterEach(async () => {
  await telemetry?.close();
  await receiver.close();
});

it.each(['', '/', '/v1/traces'])(
  'exports a trace that crosses an await and a link, to "%s"',
  async (path) => {
    const started = start({ otlpEndpoint: receiver.endpoint + path });
    const headers: Record<string, string> = {};
    await tracer().startActiveSpan('ask', async (span) => {
      await nextTurn();
      propagation.inject(context.active(), headers);
      span.end();
    });
    tracer().startSpan('answer', {}, propagation.extract(ROOT_CONTEXT, headers)).end();
    await Promise.all([started.close(), started.close()]);

    const [ask] = receiver.spans;
    expect(headers).toEqual({ traceparent: `00-${ask.traceId}-${ask.spanId}-01` });
    expect(receiver.spans).toMatchObject([
      { name: 'ask', resource: { 'service.name': 'call-control', 'service.instance.id': 'a' } },
      { name: 'answer', traceId: ask.traceId, parentSpanId: ask.spanId },
    ]);
  },
);

it('makes spans but exports none without an endpoint, whatever the environment says', async () => {
  process.env.OTEL_EXPORTER_OTLP_ENDPOINT = receiver.endpoint;
  const started = start();
  const span = tracer().startSpan('ask');
  span.end();
  await started.close();
  delete process.env.OTEL_EXPORTER_OTLP_ENDPOINT;
  expect(trace.isSpanContextValid(span.spanContext())).toBe(true);
  expect(receiver.spans).toEqual([]);
});

it("passes its caller's context on, as a follower with no endpoint", () => {
  start({ follower: true });
  const [given, passed] = [{ traceparent: `00-${'ab'.repeat(16)}-${'cd'.repeat(8)}-01` }, {}];
  const parent = propagation.extract(ROOT_CONTEXT, given);
  const span = tracer().startSpan('answer', {}, parent);
  context.with(trace.setSpan(parent, span), () => propagation.inject(context.active(), passed));
  expect(passed).toEqual(given);
});

it('warns of a collector that refuses, and still closes', async () => {
  const lines: string[] = [];
  const logger = createLogger('test', { write: (line) => lines.push(line) });
  const started = start({ otlpEndpoint: `${receiver.endpoint}/elsewhere`, logger });
  tracer().startSpan('ask').end();
  await started.close();
  expect(lines).toEqual([expect.stringMatching(/Not Found.*Spans could not be exported/)]);
});

it('refuses an endpoint that is not HTTP, and a second start', () => {
  expect(() => start({ otlpEndpoint: 'collector:4318' })).toThrow('must be an http or https URL');
  start();
  expect(() => start()).toThrow('already started');
});
