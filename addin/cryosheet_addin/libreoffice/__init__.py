"""The functions in LibreOffice Calc: a Basic module calls a script in Calc's Python, which asks a worker in ours.

A UNO add-in would be the usual way, but it receives a blank cell as 0 and does not bind to the names in an .xlsx.
"""
