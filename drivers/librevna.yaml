# yaml-language-server: $schema=../docs/schemas/driver.schema.json
name: librevna
title: LibreVNA, through LibreVNA-GUI 1.6.1 or later
identity: '^LibreVNA,LibreVNA-GUI,'
compound: false
needs-two-points: true
absent: { identity: ',Not connected,', advice: "Plug it in, and connect to it in LibreVNA-GUI or with DEV:CONN." }
least-firmware: 1.6.1
# Its source is not levelled above about -1.7 dBm.
most-power: -2 dBm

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

# Traces of our own carry none of the user's math or holds.
traces:
  most: 4
  list: VNA:TRAC:LIST?
  remove: "VNA:TRAC:DEL {name}"
  define: ["VNA:TRAC:NEW {name}", "VNA:TRAC:PARAM {name} {parameter}"]
  confirm: { query: "VNA:TRAC:PARAM? {name}", reply: "{parameter}" }
  read: "VNA:TRAC:DATA? {name}"

# A sweep counts as running for one point after *OPC?, and SINGLE is ignored meanwhile. RUN always starts afresh.
sweep:
  single: [VNA:ACQ:SINGLE TRUE, VNA:ACQ:RUN, "*OPC?"]
  averaged: [VNA:ACQ:SINGLE TRUE, VNA:ACQ:RUN, "*OPC?"]
  averaging-off: VNA:ACQ:AVG 1

correction:
  query: VNA:CAL:ACTIVE?
  corrected: ^(SOLT|TRL)_
  uncorrected: ^(None)?$
  type: VNA:CAL:ACTIVE?
  full-type: ^(?:SOLT|TRL)_
  partial-type: ^(Through|OSL|SOLTwithout)
  ports: _(\d+)$

# De-embedding also holds its port extensions and its change of impedance. A new trace does not inherit it.
state:
  - { of: fixture, query: "VNA:TRAC:DEEMB:ACT? {name}" }
  - { of: trigger, query: "VNA:TRAC:PAUSED? {name}" }

immune: [port-extension, offset, trace-math, power, frequency-offset, impedance]

# Before 1.6.3, *IDN? gives a placeholder.
facts:
  serial: DEV:CONN?

health:
  - query: VNA:DEEMB:NUM?
    reply: "0"
    otherwise: its de-embedding does not reach the program's traces. Remove it, and name the fixture in the bench file
  - { query: "DEV:STA:ADCOVER?", reply: "FALSE", otherwise: its receiver is overloaded. Lower the power }
  - { query: "DEV:STA:UNLO?", reply: "FALSE", otherwise: its synthesiser is not locked. Check its reference }
  - { query: "DEV:STA:UNLEV?", reply: "FALSE", otherwise: its source cannot reach this power. Lower it }

# It drops backslashes. A path with spaces needs version 1.6.5.
recall: "VNA:CAL:LOAD? {path}"
release: [VNA:ACQ:STOP, VNA:ACQ:SINGLE FALSE, VNA:ACQ:RUN]
