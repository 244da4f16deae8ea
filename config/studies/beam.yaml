description: Magnusson's insulated beam over κ, opening factor and load ratio, with its design procedures and partial factors.
member: insulated_beam
method: [moments, fosm, auto]  # the published β are those of moments; auto gives the true Pf
sweep:
  opening_factor: [0.04, 0.08, 0.12]
  dead_to_live_ratio: [0.3333333333333333, 1, 3]
# These include every κ that the papers print.
design: [300, 400, 550, 785, 1000, 1200, 1415, 1700, 2020, 2050, 2500, 3050, 3380, 3650, 4080, 4420, 5200, 6000, 7000, 8500]
sensitivity: [steel_temperature_c]
cost:
  loss_ratio: [500, 5000, 50000]
code_rules: all
partial_factors:
  nominal_resistance: 0.648  # the Swedish design's stress level
  calibrate_to: 2.16
