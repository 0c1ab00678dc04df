/** Answers to digest challenges (RFC 3261 §22.4, RFC 8760). */
import { createHash, randomBytes } from 'node:crypto';
import { type Header, headersOf, quoted, readField, type SipResponse } from './message';

export interface Credentials {
  username: string;
  password: string;
}

const HASHES = new Map([
  ['MD5', 'md5'],
  ['SHA-256', 'sha256'],
]);
const NONCE_COUNT = '00000001';

/** `undefined` if it is of a kind that cannot be answered. */
export function answerTo(
  challenge: string,
  { username, password }: Credentials,
  { method, uri }: { method: string; uri: string },
  cnonce = randomBytes(8).toString('hex'),
): string | undefined {
  const { realm, nonce, opaque, qop, algorithm = 'MD5' } = readField('challenge', challenge) ?? {};
  const hashName = HASHES.get(algorithm.toUpperCase());
  if (realm === undefined || nonce === undefined || !hashName || qop?.includes('auth') === false)
    return undefined;
  const hash = (...parts: string[]) => createHash(hashName).update(parts.join(':')).digest('hex');
  const counted = qop ? [NONCE_COUNT, cnonce, 'auth'] : [];
  const response = hash(hash(username, realm, password), nonce, ...counted, hash(method, uri));
  const texts = Object.entries({ username, realm, nonce, uri, response, opaque, cnonce: qop && cnonce });
  const fields = texts.flatMap(([name, value]) => (value === undefined ? [] : `${name}=${quoted(value)}`));
  return `Digest ${[...fields, `algorithm=${algorithm}`, ...(qop ? ['qop=auth', `nc=${NONCE_COUNT}`] : [])].join(', ')}`;
}

/** The header with which to try a request again. `sent` are those of the last try, since a wrong password stays wrong. */
export function authorisation(
  response: SipResponse,
  credentials: Credentials,
  request: { method: string; uri: string },
  sent: Header[],
): Header | undefined {
  const [asking, answering] =
    response.status === 401
      ? ['www-authenticate', 'Authorization']
      : ['proxy-authenticate', 'Proxy-Authorization'];
  const tried = sent.some(([name]) => name === answering);
  for (const challenge of headersOf(response, asking)) {
    const answer = answerTo(challenge, credentials, request);
    if (answer && (!tried || readField('challenge', challenge)?.stale)) return [answering, answer];
  }
  return undefined;
}
