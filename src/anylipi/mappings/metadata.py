"""Defines the index metadata in `_meta.anylipi`, which lets a search need only the index name."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from anylipi.analyzer import find_language
from anylipi.errors import InputError
from anylipi.format_versions import check_format
from anylipi.mappings.columns.notation import Notation
from anylipi.mappings.fields import NOTATION, ROOT, VALUE, Derived, check_fields
from anylipi.mappings.properties import mapped_fields, mapping_at

# The version of the stored format: the derived fields, the vocabulary, and the rules and keys that
# fill them.
FORMAT = 3
# The values of `role` in `_meta.anylipi`.
DOCUMENTS = "documents"
VOCABULARY = "vocabulary"
TEXT_TYPES = ("text", "match_only_text", "search_as_you_type")


@dataclass(frozen=True)
class IndexMetadata:
    """How an index was built and tuned.

    - `index` is its concrete name, and `vocabulary` the name of its vocabulary index.
    - `fields` are the fields to search, or None for every text field. `searched` are the fields
      that have been indexed so far.
    - `id_field` and `language` are the options that it was created with, or None for the default.
    - `model` names the spelling model. `own_model` is true if that is the user's own, which is
      stored in the vocabulary.
    - `tuning` has what was stored later, such as weights, by topic. Each topic has its own version.
    - `source` is the name that it was copied from by `reindex --from`, if any.
    - `format` is the version of its stored format.
    - `notations` says how the cells of each typed column are parsed.
    """

    index: str
    fields: tuple[str, ...] | None = None
    id_field: str | None = None
    language: str | None = None
    model: str = ""
    own_model: bool = False
    tuning: dict[str, Any] = field(default_factory=dict)
    searched: tuple[str, ...] = ()
    # Stored because a restored or cloned index has a new name but the same vocabulary.
    vocabulary: str = ""
    source: str | None = None
    format: int = FORMAT
    notations: dict[str, Notation] = field(default_factory=dict)

    def to_meta(self) -> dict[str, Any]:
        """Return the entry that goes into `_meta`."""
        return {
            "format": self.format,
            "role": DOCUMENTS,
            "fields": self.fields and list(self.fields),
            "id_field": self.id_field,
            "language": self.language,
            "model": self.model,
            "own_model": self.own_model,
            "vocabulary": self.vocabulary,
            "source": self.source,
            "tuning": self.tuning,
        }

    @classmethod
    def from_mappings(cls, index: str, mappings: Mapping[str, Any]) -> "IndexMetadata":
        """Read the metadata. Raise InputError if the index is not ours or its format is newer."""
        if role_of(mappings) != DOCUMENTS:
            raise not_ours(index)
        meta = mappings["_meta"][ROOT]
        check_format(f"the index {index!r}", meta["format"], FORMAT)
        return cls(
            index=index,
            fields=tuple(meta.get("fields") or ()) or None,
            id_field=meta.get("id_field"),
            # Normalize the code, since format 1 stored a different one for Sindhi.
            language=(code := meta.get("language")) and find_language(code).code,
            model=meta["model"],
            own_model=meta["own_model"],
            tuning=meta.get("tuning", {}),
            searched=tuple(text_fields(mapping_at(mappings, f"{ROOT}.{Derived.WORD}"))),
            vocabulary=meta["vocabulary"],
            source=meta.get("source"),
            format=meta["format"],
            notations={
                path: Notation.from_meta(inner["meta"])
                for path, inner in mapped_fields(mapping_at(mappings, f"{ROOT}.{VALUE}"))
                if NOTATION in inner.get("meta", ())
            },
        )


def not_ours(name: str) -> InputError:
    """Build the error for a name whose indices anylipi has neither made nor attached."""
    return InputError(
        f"the index {name!r} is not one that anylipi made for documents, and is not attached. "
        f"`anylipi attach --index {shlex.quote(name)}` makes it searchable as it is, and "
        f"`anylipi reindex --from {shlex.quote(name)} --index NEW` builds a copy"
    )


def reads_literally(version: int) -> bool:
    """Say whether this format indexes markup as ordinary text, and has no alternate readings."""
    return version < 2


def has_first_characters(version: int) -> bool:
    """Say whether this format indexes the first character of each word, for initials."""
    return version >= 2


def has_parsed_values(version: int) -> bool:
    """Say whether this format stores parsed values for cells such as `₹ 2,000`."""
    return version >= 2


def has_word_pages(version: int) -> bool:
    """Say whether this format packs its vocabulary, and stores no spellings with a listed word."""
    return version >= 3


def merge_metadata(metadata_list: Sequence[IndexMetadata]) -> IndexMetadata:
    """Merge the metadata of several indices. Where they conflict, the last index wins.

    Fields are united, and the language is None unless all of the indices agree on it.
    """
    last = metadata_list[-1]
    if len(metadata_list) == 1:
        return last
    named = [each.fields or () for each in metadata_list]
    return replace(
        last,
        fields=check_fields(name for names in named for name in names) if all(named) else None,
        language=last.language if all(d.language == last.language for d in metadata_list) else None,
        tuning={key: value for d in metadata_list for key, value in d.tuning.items() if value},
        searched=tuple({name: None for each in metadata_list for name in each.searched}),
        notations={path: one for each in metadata_list for path, one in each.notations.items()},
    )


def role_of(mappings: Mapping[str, Any]) -> str | None:
    """Return the role that anylipi gave an index, such as DOCUMENTS, or None if it is not ours."""
    meta = mappings.get("_meta", {}).get(ROOT)
    return meta.get("role") if isinstance(meta, Mapping) else None


def text_fields(mapping: Mapping[str, Any]) -> Iterator[str]:
    """Yield the dotted path of each full-text field in a mapping."""
    return (path for path, inner in mapped_fields(mapping) if inner.get("type") in TEXT_TYPES)
