description: The beam with both parameter sets, and with the scatter of a design by furnace test.
member: insulated_beam
method: moments
sweep:
  parameter_set: [capacity_bias, temperature_bias]
  furnace_test_scatter: [0, 0.118]
  opening_factor: [0.04, 0.08, 0.12]
  dead_to_live_ratio: [0.3333333333333333, 1, 3]
design: [550, 785, 1415, 2020, 3380, 4080, 4420]
