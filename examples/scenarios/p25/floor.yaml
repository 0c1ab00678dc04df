name: One floor for P25 and NXDN, and emergencies that take it
seconds: 18
planFile: ../plans/p25.yaml
air: { model: frames }
radios:
  - { id: 1001-1003, site: 2, group: 200, fullRate: true }
p25:
  radios:
    - { id: 4270001, site: 1, channel: 9, group: 7455 }
    - { id: 4270002, site: 1, channel: 9, group: 7455 }
    - { id: 4270003, site: 1, channel: 9, group: 7455 }
  script:
    - { at: 4, radio: 4270001, talk: 1 } # while 1001 is talking
    - { at: 7, radio: 4270002, talk: 2, emergency: true }
    - { at: 16, radio: 4270001, alarm: true }
script:
  - { at: 2, radio: 1001, talk: 8, fullRate: true }
  - { at: 13, radio: 1002, talk: 1, fullRate: true }
orders:
  - { at: 17, order: list }
expect:
  - site: 2
    sees:
      [
        VCALL out source=1001,
        VCALL out source=1902 emergency @7.2-8.2,
        STAT_REQ source=1901 destination=200 emergency,
      ]
    never: [VCALL source=1901]
  - { site: 1, never: [LC_GRP_V_CH_USR out source=4270001] }
  - { radio: 1003, hears: 4270002 }
  - { radio: 4270003, hears: 4270002 }
  - { radio: 4270003, hears: 1002 }
  - site: 1
    sees:
      [
        LC_GRP_V_CH_USR out source=4270002 emergency,
        LC_GRP_V_CH_USR out source=101002 emergency,
        ACK_RSP_FNE target=4270001,
      ]
  - { radio: controller, displays: ['list: alarm call from 1902; alarm 224 from 1901'] }
