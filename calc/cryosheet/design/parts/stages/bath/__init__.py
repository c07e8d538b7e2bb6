"""A saturated bath of a cryogen. Each module adds one job to the class of the module before it.

`liquid` has the fluid's state and amount, `feed` the flow from one bath to another, `sealed` the times once the vent is
shut, and `vented` the boil-off.
"""
