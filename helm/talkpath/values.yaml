# docs/deployment.md says how to install. helm/example-values.yaml is a whole example.

image:
  # Required. Build deploy/Dockerfile and push it to your own registry.
  repository: ''
  # The chart's appVersion if empty.
  tag: ''
  pullPolicy: IfNotPresent
  pullSecrets: []

# The text of a system file, best given with --set-file. A job stores it whenever it or the image changes.
plan: ''

# A release is one zone: the one that the plan gives its sites.
zone: 1
# The system's other zones, each a release of this chart in the same namespace, on the same Postgres and Kafka.
# Each entry has its `release`, and `callControlReplicas` if that is not the same as here.
otherZones: []

# One gateway for each entry:
#   code            the site's code in the plan
#   node            the name of the node at the site
#   radioConfigMap  a ConfigMap whose key `radio.yaml` is the site's radio file
#   devices         resources of a device plugin on that node, such as { example.org/sdr: 4 }
#   deviceGroups    IDs of the groups that own the device files
#   tolerations     for the node's taints
#   kafkaSecret     in place of kafka.secret, so that one site's access can be withdrawn
#   mode            forces site-trunking, failsoft or off
#   vocoders        AMBEServer addresses, for half-rate calls on a P25 channel
#   air             host:port of simulated air, in place of radios
sites: []

postgres:
  # Required. A Secret whose key `url` is a postgresql:// URL.
  secret: ''
  # A ConfigMap whose key `ca.crt` appears as /etc/talkpath/postgres-ca/ca.crt, for the URL's sslrootcert.
  caConfigMap: ''
redis:
  # Required. A Secret whose key `url` is a redis:// or rediss:// URL.
  secret: ''
  # A ConfigMap with the key `ca.crt`.
  caConfigMap: ''
kafka:
  # Required. Each as host:port.
  brokers: []
  # A Secret with the keys `username` and `password`.
  secret: ''
  # How they are sent: plain, scram-sha-256 or scram-sha-512.
  mechanism: scram-sha-512
  # Starts the name of every topic and group, so that systems can share brokers. The zones of one system use the same.
  prefix: talkpath
  # Turn it off only for brokers that have none.
  tls: true
  # A ConfigMap with the key `ca.crt`, to trust in place of the system's authorities.
  caConfigMap: ''

tls:
  # A ConfigMap with the keys `ca.crt` and `ca.crl`. RELEASE-ca if empty.
  caConfigMap: ''
  # The TLS Secrets are PREFIX-call-control, -mobility, -media-relay, -admin, -dispatch and -site-CODE.
  # The release's name if empty.
  secretPrefix: ''

# A collector's OTLP/HTTP address, such as http://collector.monitoring:4318.
otlpEndpoint: ''
logLevel: info

# How long admin keeps history.
retention: { callDays: 365, airDays: 7, recordingDays: 30, auditDays: 730 }

# Where browsers find the page, such as https://radio.example.org. With it, the Service RELEASE-admin serves
# plain HTTP on port 8700, for an ingress that ends TLS. See also networkPolicy.clients.
publicUrl: ''

# AMBEServer addresses, as udp://HOST:PORT: for dispatchers' speech, and for playing recordings. A chip serves one pod.
vocoders: { dispatch: [], admin: [] }

# The telephone trunk, in the release of the lowest zone. Dispatch takes UDP port 5060 of its node, and an even port
# from 10000 up for each line. Pin it to a node with dispatch.nodeSelector, or have it register.
pbx:
  # As host:port. No trunk if empty.
  address: ''
  lines: 4
  domain: ''
  # A Secret with the keys `username` and `password`.
  secret: ''
  register: false

# With OnDelete an upgrade replaces no pod until you do, in the order that drops no call.
updateStrategy: OnDelete

# For each spool, and each gateway's stored registers. A gateway's volume must be on its own node.
storage:
  className: ''
  size: 2Gi

# Each also takes nodeSelector and tolerations. No CPU limits: throttling makes frames late.
callControl:
  replicas: 2
  resources: { requests: { cpu: 500m, memory: 256Mi }, limits: { memory: 1Gi } }
mobility:
  replicas: 2
  resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 1Gi } }
mediaRelay:
  replicas: 2
  resources: { requests: { cpu: 500m, memory: 128Mi }, limits: { memory: 512Mi } }
admin:
  replicas: 2
  resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 1Gi } }
# Always one replica.
dispatch:
  replicas: 1
  resources: { requests: { cpu: 250m, memory: 256Mi }, limits: { memory: 1Gi } }

siteGateway:
  # storage.className if empty.
  storageClassName: ''
  resources: { requests: { cpu: 1, memory: 256Mi }, limits: { memory: 1Gi } }

# With `required`, replicas of a service never share a node. `preferred` lets them, on a cluster with too few.
antiAffinity: required

networkPolicy:
  enabled: true
  # Who may read /metrics, as NetworkPolicy peers.
  scrapers:
    - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }
  # Who may reach the page and the dispatch API, as NetworkPolicy peers.
  clients: []
  # Peers with which any traffic may pass: for gateways, radios on the network; for dispatch, the PBX.
  radios: []
  pbx: []
  # Egress rules for the services that use each. Add `to` to narrow them to your servers.
  egress:
    postgres: [{ ports: [{ port: 5432 }] }]
    redis: [{ ports: [{ port: 6379 }] }]
    # The ports of kafka.brokers if empty.
    kafka: []
    otlp: [{ ports: [{ port: 4318 }] }]
