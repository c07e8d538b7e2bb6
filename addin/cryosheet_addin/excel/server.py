"""The Python process that the add-in starts. With --check it tries the same route once, and exits."""

import json
import os
import sys

from cryosheet_addin.excel.conventions import UDF_MODULE


def _check() -> dict[str, str]:
    try:
        import xlwings
        from xlwings.com_server import XLPython

        return {"xlwings": xlwings.__version__, "cryosheet": XLPython().CallUDF(UDF_MODULE, "CRYO_VERSION", ())}
    except Exception as error:
        return {"failure": f"{type(error).__name__}: {error}"}


def main(argument: str) -> None:
    if argument == "--check":
        print(json.dumps(_check()), flush=True)
        os._exit(0)  # a normal exit would let xlwings end any windowless Excel
    import xlwings

    xlwings.serve(argument)


if __name__ == "__main__":
    main(sys.argv[1])
