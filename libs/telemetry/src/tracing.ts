import { context, propagation, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { setGlobalErrorHandler, W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import type { Logger } from '@talkpath/platform';
import { StackContextManager } from './stack-context';

const EXPORT_INTERVAL_MS = 1_000;
/** Also the longest that a dead collector can hold up a service that is stopping. */
const EXPORT_TIMEOUT_MS = 3_000;
const WARNING_INTERVAL_MS = 60_000;
const TRACES_PATH = '/v1/traces';

export interface TracingOptions {
  service: string;
  instance: string;
  /** A collector's OTLP/HTTP address, such as `http://collector:4318`. Without one, nothing is exported. */
  otlpEndpoint?: string;
  /**
   * It starts no trace of its own, and keeps no span active across an await. Every asynchronous step is then cheaper,
   * and with no collector it makes no spans: its callers' context passes through.
   */
  follower?: boolean;
  /** Hears of exports that fail. */
  logger?: Logger;
}

function tracesUrl(endpoint: string): string {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new Error('The OTLP endpoint must be an http or https URL, such as http://collector:4318');
  }
  if (!url.pathname.endsWith(TRACES_PATH)) url.pathname = url.pathname.replace(/\/*$/, TRACES_PATH);
  return url.href;
}

function exportTo(endpoint: string): BatchSpanProcessor {
  return new BatchSpanProcessor({
    exporter: new OTLPTraceExporter({ url: tracesUrl(endpoint), timeoutMillis: EXPORT_TIMEOUT_MS }),
    scheduledDelayMillis: EXPORT_INTERVAL_MS,
  });
}

function warnOfFailures(logger: Logger | undefined): (error: unknown) => void {
  let warnedMs = -Infinity;
  return (err) => {
    if (performance.now() - warnedMs < WARNING_INTERVAL_MS) return;
    warnedMs = performance.now();
    logger?.warn({ err }, 'Spans could not be exported');
  };
}

/**
 * Puts a tracer behind `@opentelemetry/api` for the whole process, and returns what stops it. Spans are made
 * even with no collector, so that a service which exports nothing does not break the traces of the others.
 */
export function startTracing({
  service,
  instance,
  otlpEndpoint,
  follower,
  logger,
}: TracingOptions): () => Promise<void> {
  const provider =
    follower && !otlpEndpoint
      ? undefined
      : new TracerProvider({
          resource: resourceFromAttributes({
            'service.namespace': 'talkpath',
            'service.name': service,
            'service.instance.id': instance,
          }),
          spanProcessors: otlpEndpoint ? [exportTo(otlpEndpoint)] : [],
        });
  if (provider && !trace.setGlobalTracerProvider(provider))
    throw new Error('Tracing has already started in this process');
  context.setGlobalContextManager(
    follower ? new StackContextManager() : new AsyncLocalStorageContextManager().enable(),
  );
  propagation.setGlobalPropagator(new W3CTraceContextPropagator());
  const warn = warnOfFailures(logger);
  setGlobalErrorHandler(warn);

  return async () => {
    trace.disable();
    propagation.disable();
    context.disable();
    await provider?.shutdown().catch(warn);
  };
}
