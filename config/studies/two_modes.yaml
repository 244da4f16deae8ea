description: An illustration of Magnusson and Pettersson's eq. 5. A concrete beam fails by its bars or by its concrete.
member: two_mode_beam.py:TwoModeBeam
series: true
