description: Van Coile and Bisby's slab, for strength and four deflection limits, with target-β classes.
member: concrete_slab
sweep:
  fire_duration_min: [60, 90, 120, 150, 180]
cost:
  damage_parameter: [{from: 0.01, to: 10, per_decade: 10}, 0.05, 0.5, 5]
classes: {}
