# Each line of `values` holds the arguments of `measure`, then the published value. null there makes it a claim.
paper: Magnusson 1976
citation: >-
  S. E. Magnusson, Probabilistic analysis of fire exposed steel structures, IABSE Congress Report 10 (1976),
  doi:10.5169/seals-10434.
entries:
  - item: Table 1
    quantity: "share (%) of {} in var R"
    measure: share
    tolerance: 0.5
    calibrated: the scatter of the inputs
    values: [[fire_load_mj_m2, 36], [insulation_factor, 10], [fire_model_error_c, 10], [fire_service_error_c, 2],
             [material_factor, 12], [capacity_model_error, 11], [capacity_service_error, 19]]
  - {item: text, quantity: "the Taylor series agrees well with simulation", measure: taylor_difference, at_most: 0.3,
     measured: "The largest difference in β over the nine Swedish designs",
     calibrated: "which parameter set is the default"}
  - {item: text, quantity: "factors found by optimisation reduce the scatter of β", measure: calibration_gain, at_most: 0.5,
     measured: "The range of β with calibrated factors, over that of the Swedish design,"}
