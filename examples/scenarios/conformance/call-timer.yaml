name: The call timer ends a telephone call, and talkback in a group call
seconds: 32
plan:
  system: { code: 100, telephone: true }
  timers: { callLimitMs: 15000, telephoneLimitMs: 15000 }
  sites:
    - { code: 1, controlChannel: 1, trafficChannels: [2, 3], neighbours: [2] }
    - { code: 2, controlChannel: 11, trafficChannels: [12], neighbours: [1] }
  units:
    - id: 1001-1010
  groups:
    - id: 200-203
air: { model: frames }
radios:
  - { id: 1001, site: 1, group: 200 }
  - { id: 1002, site: 2, group: 201 }
  - { id: 1003, site: 2, group: 201 }
script:
  - { at: 4, radio: 1001, talk: 1, dial: '123' }
  - { at: 4, radio: 1002, talk: 9 }
  - { at: 14.3, radio: 1003, talk: 9 }
telephone:
  script:
    - { at: 5, unit: 1001, does: answer }
expect:
  - { site: 1, sees: [VCALL_ASSGN callTimerS=15, DISC cause=controllerTimer @20-20.3] }
  - site: 2
    sees: [TX_REL out source=1003, TX_REL_EX !transmitPermitted, DISC cause=controllerTimer @23.5-24.5]
    never: [TX_REL_EX transmitPermitted @19.5-32]
  - { radio: 1002, hears: 1003 }
