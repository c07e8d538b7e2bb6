"""A saturated bath of a cryogen.

`fields` has what a user can give. `stage` has the class `Bath`, which hands its work to the functions of four modules:
`liquid` for the fluid's state, `feed` for the flow between baths, `vented` for the boil-off, and `sealed` for the times
once the vent is shut.
"""
