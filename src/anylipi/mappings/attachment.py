"""Defines what `attach` stores about a name, in its vocabulary, since the index is not ours."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from anylipi.format_versions import check_format
from anylipi.mappings.metadata import FORMAT, IndexMetadata
from anylipi.mappings.own_fields import MappedText, OwnField, Positions


@dataclass(frozen=True)
class Attached:
    """An index, alias, data stream or pattern that is attached.

    - `named` are the fields that the user chose, or None for every text field.
    - `fields` has the own field of each source field, as `attach` last found them.
    - `unusable` has the reason for each own field whose analyzer does not give words.
    - `indices` are those that it has read whole. Other names of them may use its vocabulary.
    - `model` and `tuning` are as in `IndexMetadata`.
    """

    name: str
    vocabulary: str
    model: str
    named: tuple[str, ...] | None = None
    fields: Mapping[str, OwnField] = field(default_factory=dict)
    unusable: Mapping[str, str] = field(default_factory=dict)
    indices: tuple[str, ...] = ()
    tuning: dict[str, Any] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        """Return what is stored."""
        fields = {source: list(each) for source, each in self.fields.items()}
        return {"format": FORMAT, **vars(self), "fields": fields}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Attached":
        """Read what was stored. Raise InputError if its format is newer."""
        check_format(f"the vocabulary of {stored['name']!r}", stored["format"], FORMAT)
        return cls(
            stored["name"],
            stored["vocabulary"],
            stored["model"],
            tuple(stored["named"] or ()) or None,
            {
                name: OwnField(x[0], x[1], Positions(x[2]), x[3])
                for name, x in stored["fields"].items()
            },
            stored["unusable"],
            tuple(stored["indices"]),
            stored["tuning"],
        )

    def fields_in(self, text: MappedText, is_inferred: bool) -> dict[str, OwnField]:
        """Return the own field of each searched field of one index, as it is mapped now.

        Mappings that are inferred from field capabilities show neither `copy_to` nor positions.
        """
        found = {
            source: known
            for source, known in self.fields.items()
            if is_inferred and source in text.ways and text.is_text(known.path)
        }
        for source, ways in text.chosen(self.named).items():
            if source not in found and (usable := [x for x in ways if x.path not in self.unusable]):
                found[source] = _as_probed(usable, self.fields.get(source))
        return found

    def obstacles_in(self, text: MappedText, names: tuple[str, ...] | None) -> dict[str, str]:
        """Return why each source field of these names cannot be searched by word, if it cannot."""
        return {
            source: self.unusable[ways[0].path] if ways else text.obstacle(source)
            for source, ways in text.chosen(names).items()
            if all(each.path in self.unusable for each in ways)
        }

    def metadata(self, searched: tuple[str, ...]) -> IndexMetadata:
        """Return the metadata of one of its indices, which searches these fields."""
        return IndexMetadata(
            self.name,
            fields=searched if self.named else None,
            model=self.model,
            tuning=self.tuning,
            searched=searched,
            vocabulary=self.vocabulary,
        )


def _as_probed(usable: list[OwnField], known: OwnField | None) -> OwnField:
    """Return the field that `attach` chose, with what its probe showed, or else the first."""
    for own in usable:
        if known and own.path == known.path:
            positions = known.positions if known.positions is Positions.NONE else own.positions
            return own._replace(positions=positions, has_prefixes=known.has_prefixes)
    return usable[0]
