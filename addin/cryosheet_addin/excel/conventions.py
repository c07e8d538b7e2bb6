"""What the VBA side and the Python side must agree on: names, help texts and error values."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:  # the server reads this module before it may import anything heavy
    from cryosheet.functions import Argument

CATEGORY = "Cryosheet"
UDF_MODULE = "cryosheet_addin.excel.udfs"
ACTIONS_MODULE = "cryosheet_addin.excel.actions"
# With -E and -P, Python imports nothing from PYTHONPATH or from Excel's current folder, which may be a workbook's.
ISOLATION_FLAGS = ("-E", "-P")
SERVER_ARGUMENTS = (*ISOLATION_FLAGS, "-m", "cryosheet_addin.excel.server")
_LONGEST_HELP = 255

# The numbers of Excel's XlCVError.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
}

# One of these as a parameter stops the whole add-in from compiling. xlwings gives "caller" a meaning of its own.
_RESERVED = """
    abs addressof and any array as attribute boolean byref byte byval call caller case cbool cbyte ccur cdate cdbl
    cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal declare
    dim do doevents double each else elseif empty end endif enum eqv erase error event exit false fix for friend
    function get global gosub goto if imp implements in input int integer is lbound len lenb let like local lock
    long longlong longptr loop lset me mod new next not nothing null on open option optional or paramarray preserve
    print private property pset public put raiseevent redim rem resume return rset scale seek select set sgn shared
    single spc static stop string sub tab then to true type typeof ubound unlock until variant wend while with
    withevents write xor
"""


def parameter_name(argument: "Argument") -> str:
    """Return an argument's name, with an underscore added if VBA reserves that word."""
    return f"{argument.name}_" if argument.name.lower() in _RESERVED.split() else argument.name


def wizard_help(text: str) -> str:
    """Cut a help text to the length that Excel's function wizard accepts."""
    return text if len(text) <= _LONGEST_HELP else text[: _LONGEST_HELP - 3] + "..."
