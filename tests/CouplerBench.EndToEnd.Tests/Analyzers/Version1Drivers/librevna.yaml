name: librevna
title: LibreVNA, through LibreVNA-GUI 1.6 or later
identity: '^LibreVNA,LibreVNA-GUI,'
compound: false

prepare: [DEV:MODE VNA, VNA:SWEEP FREQUENCY]
format: triples
# It has no error queue.
errors: "*ESR?"

settings:
  spacing: { set: "VNA:SWEEPTYPE {value}", get: "VNA:SWEEPTYPE?" }
  start: { set: "VNA:FREQ:START {value}", get: "VNA:FREQ:START?" }
  stop: { set: "VNA:FREQ:STOP {value}", get: "VNA:FREQ:STOP?" }
  points: { set: "VNA:ACQ:POINTS {value}", get: "VNA:ACQ:POINTS?" }
  if-bandwidth: { set: "VNA:ACQ:IFBW {value}", get: "VNA:ACQ:IFBW?" }
  power: { set: "VNA:STIM:LVL {value}", get: "VNA:STIM:LVL?" }
  averages: { set: "VNA:ACQ:AVG {value}", get: "VNA:ACQ:AVG?" }

# Its four standard traces are used.
traces:
  most: 4
  define: "VNA:TRAC:PARAM {parameter} {parameter}"
  confirm: { query: "VNA:TRAC:PARAM? {parameter}", reply: "{parameter}" }
  read: "VNA:TRAC:DATA? {parameter}"

sweep:
  single: [VNA:ACQ:SINGLE TRUE, "*OPC?"]
  averaged: [VNA:ACQ:SINGLE TRUE, "*OPC?"]
  averaging-off: VNA:ACQ:AVG 1

correction:
  query: VNA:CAL:ACTIVE?
  corrected: ^(SOLT|TRL)_12
  uncorrected: ^(None)?$

facts:
  calibration-type: VNA:CAL:ACTIVE?

health:
  - { query: "DEV:STA:ADCOVER?", reply: "FALSE", otherwise: its receiver is overloaded. Lower the power }
  - { query: "DEV:STA:UNLO?", reply: "FALSE", otherwise: its synthesiser is not locked. Check its reference }
  - { query: "DEV:STA:UNLEV?", reply: "FALSE", otherwise: its source cannot reach this power. Lower it }

recall: "VNA:CAL:LOAD? {calibration}"
release: VNA:ACQ:SINGLE FALSE
