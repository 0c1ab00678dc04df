name: The one telephone trunk serves the radios and the groups of another zone
seconds: 30
plan:
  system: { code: 100, telephone: true }
  sites:
    - { code: 1, controlChannel: 1, trafficChannels: [2] }
    - { code: 2, controlChannel: 11, trafficChannels: [12], zone: 2 }
  homeZones: [{ zone: 2, groups: [202] }]
  units:
    - id: 1001-1003
  groups:
    - id: 200-202
air: { model: frames }
radios:
  - { id: 1001, site: 2, group: 201 }
  - { id: 1002, site: 2, group: 201 }
  - { id: 1003, site: 2, group: 202 }
script:
  - { at: 4, radio: 1001, talk: 1, dial: '123' }
  - { at: 10, radio: 1001, hangUp: true }
  - { at: 14, radio: 1002, talk: 1 }
  - { at: 25, radio: 1003, talk: 1 }
telephone:
  lines: 1
  script:
    - { at: 5, unit: 1001, does: answer }
    - { at: 8, unit: 1001, does: talk, seconds: 1 }
    - { at: 12, unit: 1002, does: call, digits: '5550199' }
    - { at: 17, unit: 1002, does: talk, seconds: 1 }
    - { at: 19, unit: 1002, does: hang-up }
    - { at: 21, group: 202, does: call }
    - { at: 22, group: 202, does: talk, seconds: 1 }
    - { at: 28, group: 202, does: hang-up }
backhaul: { delayMs: 10, jitterMs: 5 }
expect:
  - site: 2
    sees:
      - DISC ch12 cause=user @10-11
      - DISC ch12 destination=1002 cause=telephone @19-19.4
      - DISC ch12 destination=202 cause=telephone @28-28.4
  - { radio: 1001-1003, hears: telephone, atLeast: 0.33, atMost: 0.34 } # each its own third
  - { radio: 1002, displays: [call from 5550199] }
  - { radio: telephone, hears: 1001 }
  - { radio: telephone, hears: 1002 }
  - { radio: telephone, hears: 1003 }
