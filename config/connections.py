"""How many connections the embedded server can hold. A browser keeps up to six open, mostly idle."""

import select
import sys
from contextlib import suppress

MOST = 1000
# Where there is no poll(), waitress uses select(), to which Python on Windows can give 512 sockets.
MOST_WITH_SELECT = 500
# A connection may also have a large request or answer in a temporary file.
_FILES_EACH = 2
_OTHER_FILES = 100


def make_room() -> int:
    """Raise this process's limit on open files if need be, and give the connections that fit."""
    most = MOST if hasattr(select, "poll") else MOST_WITH_SELECT
    if sys.platform == "win32":
        return most
    import resource

    wanted = most * _FILES_EACH + _OTHER_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return most
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        soft = allowed
    return max(soft // 4, (soft - _OTHER_FILES) // _FILES_EACH)
