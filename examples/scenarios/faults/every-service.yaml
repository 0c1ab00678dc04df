name: Random use of every service, under every fault
seconds: 110 # a radio may have to wait out an emergency on a composite control channel
plan:
  system: { code: 100, individualCalls: ring }
  timers: { individualHoldMs: 2000, ringMs: 8000 }
  sites:
    - { code: 1, controlChannel: 1, trafficChannels: [2, 3], secondControlChannel: 4, neighbours: [2, 3] }
    - { code: 2, controlChannel: 11, trafficChannels: [12], composite: true, neighbours: [1, 3] }
    - code: 3
      controlChannel: 21
      trafficChannels: [22, 23]
      alternateControl: [23]
      rotateControlS: 15
      intermittent: true
      neighbours: [1, 2]
  units:
    - id: 1001-1024
  groups:
    - id: 200-201
    - { id: 202, priorityMonitor: true, trunking: transmission }
air: { model: frames, frameLoss: 0.01 }
backhaul: { delayMs: 10, jitterMs: 20, loss: 0.01 }
radios:
  - { id: 1001-1004, site: 1, group: 200, priorityGroups: [202] }
  - { id: 1005-1008, site: 1, group: 201 }
  - { id: 1009-1012, site: 2, group: 201 }
  - { id: 1013-1016, site: 2, group: 202 }
  - { id: 1017-1020, site: 3, group: 202 }
  - { id: 1021-1024, site: 3, group: 200 }
chatter:
  {
    from: 4,
    until: 45,
    callsPerMinute: 50,
    talkS: 1.5,
    talkback: 0.3,
    emergency: 0.05,
    otherServices: 0.7,
    roamsPerMinute: 6,
  }
randomFaults: { from: 5, until: 40, everyS: 6 }
expect:
  - { radio: 1001-1024, registeredAt: any }
