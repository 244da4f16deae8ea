# Running or checking this study runs the code in my_member.py.
description: A member of the user's own, with correlated inputs, optima, classes and a target.
member: my_member.py:Hanger
sweep:
  fire_duration_min.mean: [30, 45, 60]
correlation:
  - [fire_duration_min, load_kn, 0.3]  # a well-stocked store burns longer and weighs more
cost:
  damage_parameter: {from: 0.01, to: 10, per_decade: 5}
classes: {}
target:
  beta: 3.0
