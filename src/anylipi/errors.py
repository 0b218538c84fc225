"""The exceptions that anylipi raises. Each message can be shown to a user as it is."""


class AnylipiError(Exception):
    """The base class of anylipi's exceptions."""


class InputError(AnylipiError, ValueError):
    """A file, query or argument is wrong. The message names the cause and the place."""


class ClusterError(AnylipiError):
    """The cluster refused a request or could not be reached.

    `status` is the HTTP status, or None if no answer came. `kind` is the server's own name for the
    error, such as `index_not_found_exception`.
    """

    def __init__(self, message: str, status: int | None = None, kind: str = "") -> None:
        super().__init__(message)
        self.status = status
        self.kind = kind
