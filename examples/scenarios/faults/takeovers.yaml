name: One leader after another dies, on a backhaul so long that its last orders are half delivered
seconds: 75
planFile: ../plans/loaded.yaml
air: { model: frames }
backhaul: { delayMs: 110, jitterMs: 35 }
radios:
  - { id: 1001, site: 1, group: 200 }
  - { id: 1002, site: 2, group: 200 }
  - { id: 1003, site: 3, group: 200 }
  - { id: 1004, site: 1, group: 201 }
  - { id: 1005, site: 2, group: 201 }
  - { id: 1006, site: 3, group: 201 }
  - { id: 1007, site: 1, group: 202 }
  - { id: 1008, site: 2, group: 202 }
  - { id: 1009, site: 3, group: 202 }
  - { id: 1010, site: 1, group: 203 }
  - { id: 1011, site: 2, group: 203 }
  - { id: 1012, site: 3, group: 203 }
  - { id: 1013, site: 1, group: 204 }
  - { id: 1014, site: 2, group: 204 }
  - { id: 1015, site: 3, group: 204 }
conversations: { from: 6, until: 60, groups: 200-204 }
faults:
  - { at: 10.0, for: 1, fault: failover }
  - { at: 12.51, for: 1, fault: failover }
  - { at: 15.02, for: 1, fault: failover }
  - { at: 17.53, for: 1, fault: failover }
  - { at: 20.04, for: 1, fault: failover }
  - { at: 22.55, for: 1, fault: failover }
  - { at: 25.06, for: 1, fault: failover }
  - { at: 27.57, for: 1, fault: failover }
  - { at: 30.08, for: 1, fault: failover }
  - { at: 32.59, for: 1, fault: failover }
  - { at: 35.1, for: 1, fault: failover }
  - { at: 37.61, for: 1, fault: failover }
  - { at: 40.12, for: 1, fault: failover }
  - { at: 42.63, for: 1, fault: failover }
  - { at: 45.14, for: 1, fault: failover }
  - { at: 47.65, for: 1, fault: failover }
  - { at: 50.16, for: 1, fault: failover }
  - { at: 52.67, for: 1, fault: failover }
  - { at: 55.18, for: 1, fault: failover }
  - { at: 57.69, for: 1, fault: failover }
losses: { callsDropped: 0, voiceFramesLost: 0, queuedLost: 0, doubleGrants: 0, grantGapMs: 2000 }
