import { readFileSync } from 'node:fs';
import { type Logger, parseAddress } from '@talkpath/platform';
import { type KafkaConfig, logLevel } from 'kafkajs';
import type { KafkaOptions } from './options';
import { BRIEF_RETRY } from './session';

const CONNECT_TIMEOUT_MS = 3_000;
/** Must outlast a rebalance, during which the broker holds back its answer to a join. */
const REQUEST_TIMEOUT_MS = 15_000;

export function kafkaConfig(options: KafkaOptions, clientId: string, logger: Logger): KafkaConfig {
  const { brokers, tls, caFile, username, password, mechanism = 'scram-sha-512' } = options;
  if (brokers.length === 0) throw new Error('Kafka needs at least one broker');
  for (const broker of brokers) parseAddress(broker);
  if ((username === undefined) !== (password === undefined)) {
    throw new Error('Kafka needs both a user name and a password, or neither');
  }
  return {
    clientId,
    brokers,
    ssl: caFile ? { ca: readFileSync(caFile) } : tls,
    sasl: username === undefined ? undefined : ({ mechanism, username, password } as KafkaConfig['sasl']),
    connectionTimeout: CONNECT_TIMEOUT_MS,
    requestTimeout: REQUEST_TIMEOUT_MS,
    retry: BRIEF_RETRY,
    // It logs each failed attempt as an error. Whatever matters also reaches us as a rejection.
    logLevel: logLevel.WARN,
    logCreator:
      () =>
      ({ log: { message, ...kafka } }) =>
        logger.debug({ kafka }, message),
  };
}
