import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, describeWithCheckers } from '../support/checkers';
import { ROOT } from '../support/needs';
import { CHART, EXAMPLE, type Pod, type PolicyRule, Release, selects } from './support/chart';

const OLDEST_AND_NEWEST = ['1.30', '1.37'];

/** Takes the branches that the example does not. */
const OTHER_VALUES = {
  image: { tag: '1.0', pullSecrets: ['registry'] },
  sites: [{ code: 4094, node: '7', mode: 'off', kafkaSecret: 'site-kafka', air: 'air.example.org:7000' }],
  postgres: { caConfigMap: '' },
  redis: { caConfigMap: '' },
  kafka: { secret: '', tls: false, caConfigMap: '' },
  tls: { caConfigMap: 'trust', secretPrefix: 'radio' },
  otlpEndpoint: 'http://collector.example.org:4318',
  updateStrategy: 'RollingUpdate',
  storage: { className: 'fast' },
  siteGateway: { storageClassName: 'local' },
  mobility: { replicas: 3, nodeSelector: { zone: 'a' }, tolerations: [{ key: 'core', operator: 'Exists' }] },
  antiAffinity: 'preferred',
  networkPolicy: { scrapers: [], egress: { kafka: [{ ports: [{ port: 9093 }, { port: 9094 }] }] } },
};

const setting = (pod: Pod, name: string) =>
  pod.spec.containers[0].env.find((each) => each.name === `TALKPATH_${name}`)?.value;

const hasVoice = ({ labels }: Pod) =>
  ['site-gateway', 'dispatch'].includes(labels['app.kubernetes.io/component']);

const validate = (text: string, versions: string[]) =>
  check('kubernetes-validate', ['--strict', ...versions.flatMap((version) => ['-k', version]), '-'], text);

/** Whether the policies let one pod reach another, or with `to` absent, a server outside the release. */
function allows(
  releases: Release[],
  from: Pod,
  to: Pod | undefined,
  port: number,
  protocol = 'TCP',
): boolean {
  const passes = (pod: Pod, direction: 'ingress' | 'egress', peer: Pod | undefined) => {
    const policies = releases
      .flatMap((release) => release.all('NetworkPolicy'))
      .filter(({ spec }) => selects(spec.podSelector.matchLabels, pod.labels));
    const matches = ({ from, to, ports }: PolicyRule) =>
      ports.some((each) => each.port === port && (each.protocol ?? 'TCP') === protocol) &&
      ((from ?? to)?.some(
        ({ podSelector }) => peer && podSelector && selects(podSelector.matchLabels, peer.labels),
      ) ??
        true);
    return policies.length === 0 || policies.some(({ spec }) => spec[direction]?.some(matches));
  };
  return passes(from, 'egress', to) && (!to || passes(to, 'ingress', from));
}

describeWithCheckers(['helm', 'kubernetes-validate'], 'the Helm chart', () => {
  let example: Release;
  let other: Release;
  const pod = (name: string) => example.pods.filter((each) => each.name === `talkpath-${name}`)[0];

  beforeAll(() => {
    [example, other] = [new Release(), new Release(OTHER_VALUES, 'zone-2')];
  });

  it("passes Helm's lint, and names this version of the program", () => {
    expect(check('helm', ['lint', '--strict', CHART, ...EXAMPLE])).toContain('0 chart(s) failed');
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(example.text).toContain(`registry.example.org/talkpath:${version}"`);
  });

  it.each(OLDEST_AND_NEWEST)('matches the schemas of Kubernetes %s, with no unknown field', (version) => {
    // Counted, because a kind that has no schema only draws a warning.
    expect(validate(`${example.text}\n${other.text}`, [version]).match(/^INFO .* passed /gm)).toHaveLength(
      example.resources.length + other.resources.length,
    );
  });

  it('is checked by a validator that notices a misspelt field', () => {
    const misspelt = example.text.replace('readinessProbe', 'readynessProbe');
    expect(() => validate(misspelt, ['1.37'])).toThrow('readynessProbe');
  });

  it.each([
    [{ image: { repository: '' } }, 'repository'],
    [{ postgres: { secret: '' } }, /postgres.secret/],
    [{ kafka: { brokers: ['kafka'] } }, 'brokers'],
    [{ sites: [{ code: 1 }] }, 'node'],
    [{ sites: [1, 1].map((code) => ({ code, node: 'a' })) }, 'code 1 twice'],
    [{ callControl: { replicas: 0 } }, 'replicas'],
    [{ zone: 65 }, 'zone'],
    [{ otherZones: [{}] }, 'release'],
    [{ mobilty: {} }, 'mobilty'],
  ])('refuses the values %j', (values, cause) => {
    expect(() => new Release(values)).toThrow(cause);
  });

  it('pins a gateway to its node and devices, and leaves it there when the site is cut off', () => {
    expect(pod('site-1-0').spec).toMatchObject({
      affinity: {
        nodeAffinity: {
          requiredDuringSchedulingIgnoredDuringExecution: {
            nodeSelectorTerms: [{ matchFields: [{ key: 'metadata.name', values: ['downtown'] }] }],
          },
        },
      },
      tolerations: expect.arrayContaining([
        { key: 'node.kubernetes.io/unreachable', operator: 'Exists' },
        { key: 'radio-site', operator: 'Exists' },
      ]),
      securityContext: { runAsNonRoot: true, supplementalGroups: [46] },
      containers: [{ resources: { limits: { 'example.org/sdr': 4, memory: '1Gi' } } }],
    });
    expect(JSON.stringify(pod('site-2-0').spec)).not.toContain('example.org/sdr');
  });

  it('keeps replicas apart, and lets a drain take one of each but no gateway', () => {
    for (const { labels, spec } of example.pods) {
      const component = labels['app.kubernetes.io/component'];
      const budgets = example
        .all('PodDisruptionBudget')
        .filter((budget) => selects(budget.spec.selector.matchLabels, labels));
      expect(budgets).toMatchObject([{ spec: { maxUnavailable: component === 'site-gateway' ? 0 : 1 } }]);
      if (component === 'site-gateway') continue;
      expect(spec).toHaveProperty('affinity.podAntiAffinity.requiredDuringSchedulingIgnoredDuringExecution', [
        {
          topologyKey: 'kubernetes.io/hostname',
          labelSelector: {
            matchLabels: expect.objectContaining({ 'app.kubernetes.io/component': component }),
          },
        },
      ]);
    }
  });

  it("gives a site its own Kafka user, and nobody else that site's", () => {
    const uses = other.pods.map(({ name, spec }) => [
      name,
      JSON.stringify(spec).match(/site-kafka/g)?.length,
    ]);
    // Once for the name, and once for the password.
    expect(uses.filter(([, count]) => count)).toEqual([['zone-2-site-4094-0', 2]]);
  });

  it('lists every replica to its peers', () => {
    const callControl = other.pods.filter((each) => each.name === 'zone-2-call-control-1')[0];
    expect(setting(callControl, 'MOBILITY')).toBe([0, 1, 2].map((at) => `zone-2-mobility-${at}:7400`).join());
  });

  it('lets through what the pods are told to reach, and nothing else between them', () => {
    for (const release of [example, other]) {
      const { pods, routes, jobs } = release;
      for (const from of [...pods, ...jobs]) {
        const told = ['CALL_CONTROL', 'MOBILITY', 'RELAYS', 'DISPATCH'].flatMap(
          (name) => setting(from, name)?.split(',') ?? [],
        );
        const media = routes.filter(({ protocol }) => protocol === 'UDP' && hasVoice(from));
        const open = routes.filter(({ pod, port, protocol }) => allows([release], from, pod, port, protocol));
        expect([from.name, open.map(({ address }) => address).sort()]).toEqual([
          from.name,
          [...told, ...media.map(({ address }) => address)].sort(),
        ]);

        const servers = {
          DATABASE_URL_FILE: 5432,
          REDIS_URL_FILE: 6379,
          KAFKA_BROKERS: 9093,
          OTLP_ENDPOINT: 4318,
          AIR: 7000,
        };
        for (const [name, port] of Object.entries(servers)) {
          expect([from.name, name, allows([release], from, undefined, port)]).toEqual([
            from.name,
            name,
            setting(from, name) !== undefined,
          ]);
        }
      }
      expect(routes.filter(({ protocol }) => protocol === 'UDP')).toHaveLength(2);
    }
  });

  it('joins two releases as zones, and opens only the paths between them that they use', () => {
    const north = new Release({ otherZones: [{ release: 'south', callControlReplicas: 3 }] }, 'north');
    const south = new Release(
      { zone: 2, callControl: { replicas: 3 }, otherZones: [{ release: 'north', callControlReplicas: 2 }] },
      'south',
    );
    validate(south.text, ['1.37']);
    for (const [zone, here, there] of [
      ['1', north, south],
      ['2', south, north],
    ] as const) {
      const addresses = (pattern: RegExp) =>
        there.routes.flatMap(({ address }) => (pattern.test(address) ? address : []));
      for (const from of here.pods) {
        const component = from.labels['app.kubernetes.io/component'];
        const list = { 'call-control': 'PEERS', dispatch: 'PEERS', admin: 'CALL_CONTROL' }[component];
        const cores = list ? addresses(/call-control/) : [];
        const needed = [...cores, ...(hasVoice(from) ? addresses(/:7402/) : [])];
        const open = there.routes.filter(({ pod, port, protocol }) =>
          allows([here, there], from, pod, port, protocol),
        );
        expect([from.name, open.map(({ address }) => address)]).toEqual([from.name, needed]);
        if (list) expect(setting(from, list)).toContain(cores.join());
        if (setting(from, 'REDIS_URL_FILE')) expect(setting(from, 'ZONE')).toBe(zone);
      }
    }
  });

  it('opens the page and the dispatch API only to the clients that it is given, and reaches a vocoder', () => {
    const clients = [{ namespaceSelector: { matchLabels: { name: 'ingress' } } }];
    const vocoders = { dispatch: ['udp://ambe.example.org:2460'] };
    const open = new Release({
      publicUrl: 'https://radio.example.org',
      vocoders,
      networkPolicy: { clients },
    });
    validate(open.text, ['1.37']);
    const ports = (release: Release) =>
      release
        .all('NetworkPolicy')
        .flatMap(({ spec }) => spec.ingress ?? [])
        .flatMap(({ from, ports: [{ port }] }) =>
          JSON.stringify(from) === JSON.stringify(clients) ? port : [],
        );
    expect([ports(example), ports(open)]).toEqual([[], [8700, 7400]]);
    const reach = open.pods.filter((each) => allows([open], each, undefined, 2460, 'UDP'));
    expect(reach.map((each) => [each.name, setting(each, 'VOCODERS')])).toEqual([
      ['talkpath-dispatch-0', vocoders.dispatch[0]],
    ]);
  });

  it('gives a gateway its radio file and vocoder, and dispatch its PBX, and opens only those two to the equipment', () => {
    const [radios, pbx] = ['192.0.2.0/28', '192.0.2.20/32'].map((cidr) => [{ ipBlock: { cidr } }]);
    const values = {
      sites: [{ code: 1, node: 'a', radioConfigMap: 'hill', vocoders: ['udp://ambe.example.org:2461'] }],
      pbx: { address: '192.0.2.20:5060', lines: 2, secret: 'trunk', register: true },
    };
    expect(() => new Release(values)).toThrow('networkPolicy.pbx');
    const release = new Release({ ...values, networkPolicy: { radios, pbx } });
    validate(release.text, ['1.37']);
    const [gateway, dispatch] = ['site-1-0', 'dispatch-0'].map((name) =>
      release.pods.find((each) => each.name === `talkpath-${name}`),
    );
    expect(['RADIO_FILE', 'VOCODERS'].map((name) => setting(gateway, name))).toEqual([
      '/etc/talkpath/radio/radio.yaml',
      'udp://ambe.example.org:2461',
    ]);
    expect(gateway.spec.volumes).toContainEqual({ name: 'radio', configMap: { name: 'hill' } });
    expect(setting(dispatch, 'PBX_RTP_PORTS')).toBe('10000-10003');
    expect(dispatch.spec.containers[0].ports.flatMap(({ hostPort }) => hostPort ?? [])).toEqual([
      5060, 10000, 10002,
    ]);
    const open = release
      .all('NetworkPolicy')
      .flatMap(({ metadata, spec }) =>
        [...(spec.ingress ?? []), ...spec.egress].flatMap((rule) =>
          rule.ports ? [] : [[metadata.name, rule]],
        ),
      );
    expect(open).toEqual([
      ['talkpath-dispatch', { from: pbx }],
      ['talkpath-dispatch', { to: pbx }],
      ['talkpath-site-gateway', { from: radios }],
      ['talkpath-site-gateway', { to: radios }],
    ]);
  });

  it('provisions anew only when the plan or the image changes', () => {
    const jobs = [{}, { antiAffinity: 'preferred' }, { image: { tag: '2' } }].map(
      (values) => new Release(values).jobs[0].name,
    );
    const otherPlan = check('helm', [
      'template',
      'talkpath',
      CHART,
      ...EXAMPLE,
      '--set-file',
      'plan=examples/demo.yaml',
    ]);
    expect(jobs[1]).toBe(jobs[0]);
    expect(jobs[2]).not.toBe(jobs[0]);
    expect(otherPlan).toContain('name: talkpath-provision-');
    expect(otherPlan).not.toContain(jobs[0]);
  });
});
