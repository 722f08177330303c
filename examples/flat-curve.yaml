# An invented curve, to value the pension plan at one rate:
#   ./halley value hmd/USA --portfolio examples/us-pension-plan.yaml --curve examples/flat-curve.yaml
name: flat-example
flat: 3%
