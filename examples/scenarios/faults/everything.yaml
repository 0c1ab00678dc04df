name: Every fault at random, overlapping, on a lossy network; afterwards all is as it should be
seconds: 180 # a press may wait out one queue, and then hold an emergency for 30 s
planFile: ../plans/loaded.yaml
air: { model: frames, frameLoss: 0.01 }
backhaul: { delayMs: 10, jitterMs: 30, loss: 0.01 }
radios:
  - { id: 1001-1004, site: 1, group: 200 }
  - { id: 1005-1008, site: 1, group: 201 }
  - { id: 1009-1012, site: 2, group: 201 }
  - { id: 1013-1016, site: 2, group: 202 }
  - { id: 1017-1020, site: 3, group: 200 }
  - { id: 1021-1024, site: 3, group: 203 }
  - { id: 1025-1028, site: 3, group: 204 }
chatter: { from: 3, until: 80, callsPerMinute: 50, talkS: 2, emergency: 0.05, roamsPerMinute: 20 }
randomFaults: { from: 3, until: 70, everyS: 3 }
expect:
  - { radio: 1001-1028, registeredAt: any } # each radio and the zone agree on where it is
  - { site: 1, never: [SRV_INFO restriction=isolated @90-180, TX_REL_EX @175-180] }
  - { site: 2, never: [SRV_INFO restriction=isolated @90-180, TX_REL_EX @175-180] }
  - { site: 3, never: [SRV_INFO restriction=isolated @90-180, TX_REL_EX @175-180] }
