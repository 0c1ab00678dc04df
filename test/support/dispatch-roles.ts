import { status } from '@grpc/grpc-js';
import { api } from '@talkpath/proto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Demo } from './demo';
import type { DispatchClient } from './dispatch-client';
import type { TestUser } from './log-in';
import { ROOT } from './needs';

export const MANUAL = readFileSync(join(ROOT, 'docs/dispatch-api.md'), 'utf8');

interface Rig {
  clientOf(token?: string): DispatchClient;
  user(rights: object): Promise<DispatchClient>;
  running(): Demo & { administrator: TestUser };
}

/** Declares the tests of who may do what, for the system of test/dispatch-api.spec.ts. */
export function testRoles({ clientOf, user, running }: Rig): void {
  const METHODS = Object.keys(api.DispatchServiceService);
  /** The manual's table is the promise, so the test reads it and not the server's. */
  const leastRoleOf = (method: string) =>
    new RegExp(`^\\| (viewer|dispatcher|administrator) .*\`${method}\``, 'im').exec(MANUAL)[1];

  it.each([
    ['nobody', []],
    ['viewer', ['viewer']],
    ['dispatcher', ['viewer', 'dispatcher']],
    ['administrator', ['viewer', 'dispatcher', 'administrator']],
  ])('%s reaches the methods of %j, and no other', async (role, roles) => {
    const client = role === 'nobody' ? clientOf() : await user({ role });
    const refusal = role === 'nobody' ? 'UNAUTHENTICATED' : 'PERMISSION_DENIED';
    // An empty request changes nothing: past the guard it is a listing, or it is invalid.
    for (const method of METHODS)
      expect([method, await client.codeOf(method)]).toEqual([
        method,
        roles.includes(leastRoleOf(method)) ? expect.stringMatching(/^(OK|INVALID_ARGUMENT)$/) : refusal,
      ]);
  });

  it('keeps a limited dispatcher from other groups and their radios', async () => {
    const limited = await user({ role: 'dispatcher', groups: [200, 202], unit: 9003 });
    const to = { group: 201 };
    for (const [method, request] of [
      ['listen', { groups: [200, 201] }],
      ['talk', { to }],
      ['talk', { to: { group: 0xffff } }],
      ['createPatch', { groups: [200, 201] }],
      ['setChannelMarker', { group: 201, on: true }],
      ['sendStatus', { to, status: 1 }],
      ['sendText', { to, text: 'a' }],
      ['sendData', { to: { group: 0xffff }, data: Buffer.of(1) }],
      ['requestCallBack', { unit: 1001, wanted: to }],
      ...['stunRadio', 'reviveRadio', 'monitorRadio', 'cancelCallBack'].map((name) => [name, { unit: 1002 }]),
    ])
      expect([method, await limited.codeOf(method, request)]).toEqual([method, 'PERMISSION_DENIED']);
    expect(await limited.codeOf('listen', { groups: [200] })).toBe('OK');
  });

  it('ends open streams when their token is revoked', async () => {
    const { name, token } = await running().user({ role: 'dispatcher' });
    const client = clientOf(token);
    const streams = ['watch', 'listen', 'talk'].map((method) => client.open(method));
    await Promise.all(streams.map(({ admitted }) => admitted));
    const { items } = await (await running().administrator.fetch(`${running().url}/api/v1/tokens`)).json();
    const { id } = items.find((each) => each.user === name);
    await running().administrator.fetch(`${running().url}/api/v1/tokens/${id}`, { method: 'DELETE' });
    expect(await Promise.all(streams.map(({ ended }) => ended))).toMatchObject(
      Array(3).fill({ code: status.UNAUTHENTICATED }),
    );
    expect(await client.codeOf('getSession')).toBe('UNAUTHENTICATED');
  });
}
