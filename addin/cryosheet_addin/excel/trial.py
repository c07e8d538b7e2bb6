"""The doctor's trial of the server. Run with the arguments DLL and COMMAND, it calls the server as the VBA does."""

import ctypes
import json
import os
import sys
from collections.abc import Callable
from typing import Any, NoReturn

from cryosheet_addin.excel.conventions import ACTIONS_MODULE, UDF_MODULE

_CallUdf = Callable[[str, str, tuple[Any, ...]], Any]


def print_outcome(connect: Callable[[], _CallUdf]) -> NoReturn:
    """Connect to the server, make two test calls, print the outcome as JSON for the doctor, and exit."""
    try:
        call_udf = connect()
        version = call_udf(UDF_MODULE, "CRYO_VERSION", ())
        worked, reply = call_udf(ACTIONS_MODULE, "rehearse", ())
        outcome = {"cryosheet": version, "xlwings": reply} if worked else {"failure": reply}
    except Exception as error:
        outcome = {"failure": f"{type(error).__name__}: {error}"}
    print(json.dumps(outcome), flush=True)
    os._exit(0)  # at once, without waiting for COM to release the server


def _through_dll(dll: str, command: str) -> _CallUdf:
    if sys.platform != "win32":
        raise OSError("xlwings' DLL needs Windows.")
    import pythoncom

    answer = (ctypes.c_void_p * 4)()  # a VARIANT, whose value is 8 bytes in
    value = ctypes.c_void_p.from_buffer(answer, 8)
    if ctypes.WinDLL(dll).XLPyDLLActivateAuto(answer, command.encode("mbcs"), 1):
        raise OSError(ctypes.wstring_at(value))
    server = pythoncom.ObjectFromAddress(value.value, pythoncom.IID_IDispatch)
    return lambda *given: server.Invoke(server.GetIDsOfNames("CallUDF"), 0, pythoncom.DISPATCH_METHOD, True, *given)


if __name__ == "__main__":
    print_outcome(lambda: _through_dll(*sys.argv[1:]))
