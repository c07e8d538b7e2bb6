"""The part that is copied into the profile and runs in LibreOffice's own Python.

That may be as old as 3.8 and has no Cryosheet, so these modules use the standard library and relative imports only.
"""
