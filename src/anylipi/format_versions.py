"""The one check of a stored format's version."""

from anylipi.errors import InputError


def check_format(subject: str, found: object, newest: int) -> None:
    """Raise `InputError` unless this release can read format `found` of what `subject` names."""
    if not isinstance(found, int) or found > newest:
        raise InputError(
            f"{subject} has format {found!r}, and this anylipi reads up to {newest}; "
            "upgrade anylipi"
        )
