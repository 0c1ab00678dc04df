name: A request for two sites that are never free together keeps a channel once its patience is out
seconds: 32
plan:
  system: { code: 100 }
  timers: { patienceMs: 4000 }
  sites:
    - { code: 1, controlChannel: 1, trafficChannels: [2] }
    - { code: 2, controlChannel: 11, trafficChannels: [12] }
  units:
    - id: 1001-1020
  groups:
    - id: 200-209
air: { model: frames }
radios:
  - { id: 1001, site: 1, group: 200 }
  - { id: 1002, site: 2, group: 200 }
  - { id: 1003, site: 1, group: 201 }
  - { id: 1004, site: 1, group: 202 }
  - { id: 1005, site: 2, group: 203 }
  - { id: 1006, site: 2, group: 204 }
script:
  - { at: 4, radio: 1003, talk: 2 }
  - { at: 4.3, radio: 1005, talk: 5 }
  - { at: 5, radio: 1001, talk: 1 }
  - { at: 5.6, radio: 1004, talk: 6 }
  - { at: 8, radio: 1006, talk: 4 }
  - { at: 11, radio: 1003, talk: 2 }
expect:
  - site: 1
    sees:
      - VCALL_ASSGN source=1004 @7-9
      - VCALL_ASSGN source=1001
      - VCALL_ASSGN source=1003
  - site: 2
    sees:
      - DISC destination=203
      - VCALL_ASSGN source=1001
      - VCALL_ASSGN source=1006
  - { site: 2, never: [VCALL_ASSGN source=1006 @0-15] }
  - { radio: 1002, hears: 1001 }
