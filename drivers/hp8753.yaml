# yaml-language-server: $schema=../docs/schemas/driver.schema.json
name: hp8753
title: HP and Agilent 8753, 8719, 8720, 8722
identity: '^(HEWLETT[- ]PACKARD|Agilent[^,]*),\s*87(53|19|2[02])'
compound: false

# It holds its data in 16 bits, whatever the format.
coarse-data: true

# No command empties the error queue, so it is read until it is empty.
clear: []
prepare: [FORM3, CHAN1, LINFREQ]
format: float64-big-endian
errors: OUTPERRO

# It takes only some numbers of points, such as 101, 201, 401, 801 and 1601.
settings:
  start: { set: "STAR {value}", get: "STAR?" }
  stop: { set: "STOP {value}", get: "STOP?" }
  points: { set: "POIN {value}", get: "POIN?" }
  if-bandwidth: { set: "IFBW {value}", get: "IFBW?" }
  power: { set: "POWE {value}", get: "POWE?" }
  averages: { set: "AVERFACT {value}", get: "AVERFACT?" }

# A channel holds one parameter, so each gets a sweep of its own.
traces:
  most: 1
  define: "{parameter}"
  confirm: { query: "{parameter}?", reply: "1" }
  read: OUTPDATA

# OPC? comes before the command that it waits for.
sweep:
  single: "OPC?;SING"
  averaged: [AVERREST, "OPC?;NUMG {averages}"]
  averaging-on: AVEROON
  averaging-off: AVEROOFF
  averaging-state: AVERO?

raw: { switch-off: CORROFF, switch-on: CORRON }

correction:
  query: CORR?
  corrected: ^1$
  uncorrected: ^0$
  type: CALIFUL2?
  full-type: ^1$
  partial-type: ^0$

state:
  - { of: port-extension, query: "PORE?" }
  - { of: power, query: "SLOPO?" }
  - { of: frequency-offset, query: "FREQOFFS?", option: true }

# The data that is read comes before offsets and trace math, and there is no fixture simulator.
immune: [offset, trace-math, fixture]

# *IDN? gives 0 for the serial.
facts:
  serial: OUTPSERN
  impedance: SETZ?
  sweep-time: SWET?

# The axis is not read, so the sweep must be the linear one.
health:
  - { query: "LINFREQ?", reply: "1", otherwise: its sweep is no longer linear. Test the unit again }

# Its registers have only numbers, so the state is recalled on the panel.
release: CONT

unconfirmed: [coarse-data, errors, state, immune, facts.impedance]
