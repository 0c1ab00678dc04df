/** The WebSocket that brings the dispatch API to the page. It is the page's own, and may change with it. */
import { z } from 'zod';

const id = z.number().int().min(1).max(0xffff);
const address = z.union([z.strictObject({ unit: id }), z.strictObject({ group: id })]);
export type ConsoleAddress = z.infer<typeof address>;

const order = <Method extends string, Shape extends z.ZodRawShape>(method: Method, shape: Shape) =>
  z.strictObject({ method: z.literal(method), ...shape });

/** Each is the dispatch API's method of that name, which judges the values. */
const consoleOrder = z.discriminatedUnion('method', [
  order('acknowledgeEmergency', { unit: id }),
  order('clearEmergency', { unit: id }),
  order('answerCall', { caller: id, decline: z.boolean() }),
  order('endCall', { callId: z.string().max(200) }),
  order('createPatch', { groups: z.array(id).max(255), multiSelect: z.boolean() }),
  order('deletePatch', { group: id }),
  order('setChannelMarker', { group: id, on: z.boolean() }),
  order('createPhonePatch', { number: z.string().max(100), to: address }),
  order('deletePhonePatch', { patchId: z.string().max(100) }),
  order('sendText', { to: address, text: z.string().max(1_000) }),
  /** The API takes the octets themselves. */
  order('sendData', { to: address, hex: z.string().regex(/^(?:[0-9a-f]{2}){1,4096}$/i) }),
  order('sendStatus', { to: address, status: z.number().int().min(0).max(255) }),
  order('sendCallAlert', { unit: id }),
  order('checkRadio', { unit: id }),
  order('monitorRadio', { unit: id }),
  order('stunRadio', { unit: id }),
  order('reviveRadio', { unit: id }),
  order('killRadio', { unit: id }),
  order('listCallBacks', {}),
  order('requestCallBack', { unit: id, wanted: address }),
  order('cancelCallBack', { unit: id, wanted: address }),
]);
export type ConsoleOrder = z.infer<typeof consoleOrder>;

const serial = z.number().int().min(0);

/** Between `talk` and `release`, each binary message is PCM to transmit. */
export const consoleRequest = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('order'), serial, order: consoleOrder }),
  z.strictObject({ type: z.literal('listen'), groups: z.array(id).max(200) }),
  z.strictObject({
    type: z.literal('talk'),
    serial,
    to: address,
    emergency: z.boolean(),
    broadcast: z.boolean(),
  }),
  z.strictObject({ type: z.literal('release') }),
]);
export type ConsoleRequest = z.infer<typeof consoleRequest>;
