"""What an index says of itself in `_meta`, so that a search needs only the index's name."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from anylipi.analyzer import find_language
from anylipi.errors import InputError
from anylipi.format_versions import check_format
from anylipi.mappings.cells import Notation
from anylipi.mappings.fields import NOTATION, ROOT, VALUE, Derived, check_fields
from anylipi.mappings.properties import mapped_fields, mapping_at

# Covers the derived fields, the vocabulary, and the rules and keys that fill them.
FORMAT = 2
DOCUMENTS = "documents"
VOCABULARY = "vocabulary"
TEXT_TYPES = ("text", "match_only_text", "search_as_you_type")


@dataclass(frozen=True)
class IndexMetadata:
    """`fields` is None if every text field is searched; `searched` are those met so far.

    `model` is the name of the model that spelt the words, and `own_model` says that it is the
    user's, and is kept in the vocabulary. `tuning` holds what was stored later, by topic, each
    topic in a versioned form of its own. `source` is the index that this one was built from.
    `notations` says how the cells of each typed column are read.
    """

    index: str
    fields: tuple[str, ...] | None = None
    id_field: str | None = None
    language: str | None = None
    model: str = ""
    own_model: bool = False
    tuning: dict[str, Any] = field(default_factory=dict)
    searched: tuple[str, ...] = ()
    # Stored, not derived, because a restored or cloned index has a new name and the same words.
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
        """Read an index's mappings, and refuse an index that this release cannot search."""
        if role_of(mappings) != DOCUMENTS:
            raise InputError(
                f"the index {index!r} is not one that anylipi made for documents; "
                f"`anylipi reindex --from {index} --index NEW` builds one from it"
            )
        meta = mappings["_meta"][ROOT]
        check_format(f"the index {index!r}", meta["format"], FORMAT)
        return cls(
            index=index,
            fields=tuple(meta.get("fields") or ()) or None,
            id_field=meta.get("id_field"),
            # Format 1 has another code for Sindhi.
            language=(code := meta.get("language")) and find_language(code).code,
            model=meta["model"],
            own_model=meta["own_model"],
            tuning=meta.get("tuning", {}),
            searched=tuple(text_fields(mapping_at(mappings, f"{ROOT}.{Derived.WORD}"))),
            vocabulary=meta["vocabulary"],
            source=meta.get("source"),
            format=meta["format"],
            notations={
                path: Notation(inner["meta"][NOTATION])
                for path, inner in mapped_fields(mapping_at(mappings, f"{ROOT}.{VALUE}"))
                if NOTATION in inner.get("meta", ())
            },
        )


def reads_literally(version: int) -> bool:
    """Say whether an index of this format takes markup for text, and has no alternates."""
    return version < 2


def has_first_characters(version: int) -> bool:
    """Say whether an index of this format can be searched by the first characters of words."""
    return version >= 2


def has_values(version: int) -> bool:
    """Say whether an index of this format types columns whose cells a cluster cannot read."""
    return version >= 2


def merge_metadata(metadata_list: Sequence[IndexMetadata]) -> IndexMetadata:
    """Describe several indices as one. Where only one can have its way, the last one does."""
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
    """Return what anylipi made an index for, or None if someone else made it."""
    meta = mappings.get("_meta", {}).get(ROOT)
    return meta.get("role") if isinstance(meta, Mapping) else None


def text_fields(mapping: Mapping[str, Any]) -> Iterator[str]:
    """Yield the path of each field that is mapped as running text."""
    return (path for path, inner in mapped_fields(mapping) if inner.get("type") in TEXT_TYPES)
