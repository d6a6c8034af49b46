"""The ways in which a command fails without a traceback."""

import errno
import json
import re
from types import TracebackType
from typing import Any

from trophic_core.parameters import ParameterError

RESUMES = "the same command carries on from here"

# A path that cannot be used is the request's fault. Any other failure is the machine's.
_BAD_PATH = (
    *(errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.EEXIST, errno.ENAMETOOLONG),
    *(errno.EACCES, errno.EPERM, errno.EROFS, errno.ELOOP),
)
_ENVELOPE = "trophic failure: "


class CommandError(Exception):
    """A failure whose message is all that the user needs."""

    status = 1


class RequestError(CommandError):
    """The request cannot be met as asked."""

    status = 2


class BuildError(CommandError):
    """A notebook, the book or the machine failed."""


def explained(error: BaseException) -> CommandError | None:
    """The failure that an error amounts to, or None for a fault in the code."""
    if isinstance(error, RequestError | ParameterError):
        return RequestError(" ".join(str(error).splitlines()))
    if isinstance(error, CommandError):
        return error
    if isinstance(error, OSError):
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        return RequestError(cause) if error.errno in _BAD_PATH else BuildError(cause)
    if isinstance(error, MemoryError):
        return BuildError("the machine ran out of memory")
    return None


def report_to_command(shell: Any, values_are_users: bool) -> None:
    """In a kernel, sort errors by type and send the result, since only text reaches a command."""

    def report(
        shell: Any, kind: type, error: BaseException, trace: TracebackType, **_: Any
    ) -> None:
        failure = explained(error)
        # With the book's own values, a refusal is a fault in the notebook, and needs its traceback.
        is_fault = isinstance(failure, RequestError) and not (
            isinstance(error, RequestError) or values_are_users
        )
        if failure and not is_fault:
            error = CommandError(_ENVELOPE + json.dumps([failure.status, str(failure)]))
        shell.showtraceback((type(error), error, trace))

    shell.set_custom_exc((Exception,), report)


def reported_by_kernel(error_text: str, notebook: str) -> CommandError | None:
    """The failure that `report_to_command` sent, if this error's text is one."""
    if not error_text.startswith(_ENVELOPE):
        return None
    status, message = json.loads(error_text.removeprefix(_ENVELOPE))
    is_request = status == RequestError.status
    return RequestError(message) if is_request else BuildError(f"{notebook}: {message}")


def without_colour(message: str) -> str:
    """Another program's message, less the terminal codes that would litter a log."""
    return re.sub(r"\x1b\[[0-9;]*m", "", message)
