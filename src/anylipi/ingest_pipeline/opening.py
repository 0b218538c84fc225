"""Opening an index for writing: create it as asked, or check that it is as asked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from anylipi.analyzer import find_language
from anylipi.cluster import Cluster, catalog
from anylipi.errors import InputError
from anylipi.mappings.description import Description
from anylipi.mappings.fields import check_fields
from anylipi.transliteration import Model, load_model


@dataclass(frozen=True)
class Options:
    """What a user asks of an index. What is None stays as the index has it, or the default."""

    fields: tuple[str, ...] | None = None
    id_field: str | None = None
    language: str | None = None
    model: Model | None = None
    settings: Mapping[str, Any] | None = None
    mappings: Mapping[str, Any] | None = None

    @classmethod
    def checked(
        cls,
        fields: Iterable[str] | None = None,
        id_field: str | None = None,
        language: str | None = None,
        model: Model | str | Path | None = None,
        settings: Mapping[str, Any] | None = None,
        mappings: Mapping[str, Any] | None = None,
    ) -> "Options":
        """Take the options as users give them, and refuse wrong ones before any request."""
        code = find_language(language).code if language else None
        own = load_model(model) if isinstance(model, str | Path) else model
        return cls(check_fields(fields), id_field or None, code, own, settings, mappings)

    def over(self, description: Description) -> Description:
        """Return the description with what is asked for in place of what it has."""
        return replace(
            description,
            fields=self.fields or description.fields,
            id_field=self.id_field or description.id_field,
            language=self.language or description.language,
            model=self.model.name if self.model else description.model,
        )


def find_index(cluster: Cluster, name: str, options: Options | None = None) -> Description | None:
    """Return the index, or None if there is none. Refuse one that cannot be written as asked."""
    found = catalog.find_mappings(cluster, name)
    return found and _writable(name, Description.from_mappings(*found), options or Options())


def existing_index(cluster: Cluster, name: str) -> Description:
    """Return an index that must be there, if it can be written to."""
    return _writable(name, catalog.describe(cluster, name), Options())


def create_index(
    cluster: Cluster, name: str, options: Options, sample: Iterable[Mapping[str, Any]] = ()
) -> Description:
    """Create the index, with types that suit the sample. If another writer just has, check that."""
    wanted = options.over(Description(name))
    made = catalog.create(
        cluster, wanted, options.model, options.settings, options.mappings, sample
    )
    return _writable(name, made, options)


def _writable(name: str, description: Description, options: Options) -> Description:
    wanted = options.over(description)
    for option in ("fields", "id_field", "language", "model"):
        asked, has = getattr(wanted, option), getattr(description, option)
        if asked != has:
            raise InputError(
                f"the index {name!r} was made with {option} {_shown(has)}, not {_shown(asked)}; "
                "`anylipi reindex` changes that"
            )
    return description


def _shown(value: tuple[str, ...] | str | None) -> str:
    return ", ".join(value) if isinstance(value, tuple) else value or "left to the default"
