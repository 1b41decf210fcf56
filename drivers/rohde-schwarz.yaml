# yaml-language-server: $schema=../docs/schemas/driver.schema.json
name: rohde-schwarz
title: Rohde & Schwarz ZNB, ZNL, ZVA
identity: '^Rohde[-& ]*Schwarz,\s*Z(N[ABCDL]|V[ABT])'
compound: true

# Some ZNL firmware rejects FORM:BORD; the byte order is read off the frequency axis.
prepare: ["FORM REAL,64", "SYST:DISP:UPD ON"]
format: float64
errors: SYST:ERR?

settings:
  spacing: { set: "SENS1:SWE:TYPE {value}", get: "SENS1:SWE:TYPE?" }
  start: { set: "SENS1:FREQ:STAR {value}", get: "SENS1:FREQ:STAR?" }
  stop: { set: "SENS1:FREQ:STOP {value}", get: "SENS1:FREQ:STOP?" }
  points: { set: "SENS1:SWE:POIN {value}", get: "SENS1:SWE:POIN?" }
  if-bandwidth: { set: "SENS1:BAND {value}", get: "SENS1:BAND?" }
  power: { set: "SOUR1:POW {value}", get: "SOUR1:POW?" }
  averages: { set: "SENS1:AVER:COUN {value}", get: "SENS1:AVER:COUN?" }

traces:
  list: CALC1:PAR:CAT?
  remove: "CALC1:PAR:DEL '{name}'"
  define: "CALC1:PAR:SDEF '{name}','{parameter}'"
  confirm: { query: "CALC1:PAR:CAT?", reply: "{name},{parameter}" }
  read: ["CALC1:PAR:SEL '{name}'", "CALC1:DATA? SDAT"]

sweep:
  single: [INIT1:CONT OFF, SENS1:SWE:COUN 1, INIT1, "*OPC?"]
  averaged: [INIT1:CONT OFF, "SENS1:SWE:COUN {averages}", SENS1:AVER:CLE, INIT1, "*OPC?"]
  averaging-on: SENS1:AVER ON
  averaging-off: SENS1:AVER OFF
  averaging-state: SENS1:AVER?

axis: CALC1:DATA:STIM?

# The labels are the ZVA's. Any other, such as "Ca?", counts as unknown and is warned of.
correction:
  query: "CALC1:PAR:SEL '{name}';:SENS1:CORR:SST?"
  corrected: ^Cal$
  interpolated: ^(Cal int|Cai)
  uncorrected: ^$|Off|None

facts:
  ports: INST:PORT:COUN?
  min-frequency: SYST:FREQ? MIN
  max-frequency: SYST:FREQ? MAX
  sweep-time: SENS1:SWE:TIME?
  calibration-name: MMEM:LOAD:CORR? 1
  calibration-date: SENS1:CORR:DATE?

recall: ["MMEM:LOAD:CORR 1,'{calibration}'", "*OPC?"]
release: INIT1:CONT ON

unconfirmed: [correction.corrected]
