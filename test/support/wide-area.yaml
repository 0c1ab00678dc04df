# Every key of the wide-area rules and the telephone, each away from its default.
system:
  name: Río Valley
  code: 100
  emergency: queue
  emergencyAnywhere: false
  siteDenial: both
  callBack:
    requestStatus: 10
    cancelStatus: 11
    retentionMs: 20000
    recallMs: 10000
    durationMs: 600000
    maxForCaller: 2
    maxForTarget: 3
timers: { emergencyHoldMs: 45000, patienceMs: 2000, telephoneLimitMs: 120000 }
sites:
  - code: 2
    controlChannel: 1
    trafficChannels: [2, 3, 4]
    maxIndividualCalls: 0
    stationId: { callSign: wqab123, everyS: 600, morse: [4], digital: false }
    channels:
      - { channel: 4, protected: true, subBand: true, blocks: [{ site: 1, channel: 2 }] }
      - { channel: 3, serviceMode: true, fullRate: true }
  - { code: 1, controlChannel: 1, trafficChannels: [2] }
  - { code: 3, zone: 2, controlChannel: 1, trafficChannels: [2] }
numbers:
  - { number: '007', use: radio }
  - { number: '+15550100', use: speed-dial, id: 1, unbarred: true }
  - { number: '*8#', use: group, id: 200 }
  - { number: '8000', use: over-dial }
homeZones:
  - { zone: 2, groups: [300-399, 500] }
profiles:
  - { name: Visitors, sites: [1], barred: [telephone] }
  - { name: Fire crew, priority: 3, priorityMonitor: true, mayDial: ['9'], privileges: [system-call] }
defaults: { units: [Visitors], groups: [] }
partners:
  - {
      number: 2,
      category: regional,
      code: 7,
      zone: 2,
      unitIds: 9000-9009,
      groupIds: 900-901,
      profiles: [Visitors],
    }
  - { number: 1, code: 8, unitIds: 9010, groupIds: 902 }
groups:
  - id: 200
    profiles: [Fire crew]
    priorityMonitor: false
    priority: 2
    subBand: false
    start: fast
    criticalSites: [2]
    requestedSites: []
    interrupt: priority
    codec: dynamic
    serviceMode: true
  - { id: 201 }
  - { id: 210, members: [201, 200], joins: interrupt }
units:
  - id: 1001-1002
    profiles: [Visitors, Fire crew]
    priority: 4
    subBand: true
    siteDenial: individual
    emergencyAnywhere: true
    mayDial: []
    mayNotDial: ['0', '900']
