"""One zip that installs the add-in on a PC with no Python.

`archive` writes it, from `runtime` and `wheels`. Its scripts run `installer` and `uninstaller`, which import only the
standard library until the files are checked. The same holds for `console`, `contents` and `home`.
"""
