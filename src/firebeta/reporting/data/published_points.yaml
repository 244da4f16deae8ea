# Published values to draw over a bundled study's figures, as [x, y]. The citations are in papers/.
tie:
  optimal_design:
    - {label: "published, default case", points: [[500, 10], [5000, 18], [50000, 27]]}
  optimal_safety_factor:
    - {label: "published, default case", points: [[500, 0.85], [5000, 1.15], [50000, 1.30]]}
column:
  optimal_design:
    - {label: "published, λ = 60", points: [[500, 18], [5000, 20], [50000, 24]]}
  optimum_against_axis:
    - {label: "published, r = 5000", points: [[50, 20], [60, 20], [90, 23], [120, 23]]}
    - {label: "published, r = 50000", points: [[50, 22], [60, 24], [90, 27], [120, 25]]}
beam:
  beta:
    - {label: published, panel: dead_to_live_ratio, points: [[3380, 1.64], [3380, 2.16], [3380, 2.56]]}
heated_beam:
  beta:
    - label: published
      points: [[20, 7.684], [100, 7.684], [200, 7.537], [300, 7.392], [400, 7.122], [500, 6.235], [600, 4.502],
               [650, 3.042], [680, 1.674], [685, 1.414], [686, 1.164], [700, 0.270]]
