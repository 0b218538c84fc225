"""Reads a Markdown file: its front matter as fields, and its text without the markup."""

import datetime
import re
import tomllib
from typing import IO, Any

import yaml
from markdown_it import MarkdownIt

from anylipi.errors import InputError
from anylipi.files.limits import MAX_NESTING, TOO_DEEP
from anylipi.files.prose import web_page
from anylipi.files.prose.content import Content, as_text, read_markup
from anylipi.fonts import font_of

_FRONT_MATTER = re.compile(
    r"\s*(---|\+\+\+)[ \t]*\n(.*?)^(?:\1|\.\.\.)[ \t]*$", re.DOTALL | re.MULTILINE
)
_HAS_FIELD = re.compile(r"\s*(?:#.*\s*)*[\w-]+ *[:=]")
# Each alias of YAML can double a value's size.
_MOST_ALIASES = 8


def read(stream: IO[bytes], encoding: str | None) -> Content:
    """Read a file. Its title is that of its front matter, or else its first heading."""
    text, fields, problems = as_text(read_markup(stream), encoding), dict[str, Any](), []
    if found := _FRONT_MATTER.match(text):
        try:
            parsed = _yaml(found[2]) if found[1] == "---" else _plain(tomllib.loads(found[2]))
        except (yaml.YAMLError, tomllib.TOMLDecodeError) as error:
            if _HAS_FIELD.match(found[2]):
                cause = getattr(error, "problem", None) or str(error).partition("\n")[0]
                problems.append(f"its front matter is not valid ({cause}), so it is read as text")
        else:
            # Anything else is text between two horizontal rules.
            if isinstance(parsed, dict) or not found[2].strip():
                text, fields = text[found.end() :], parsed or {}
    content = web_page.parse(_rendered(text))
    if isinstance(fields.get("title"), str):
        content.title = fields.pop("title").strip() or content.title
    content.fields = {name: value for name, value in fields.items() if value != ""}
    content.problems += problems
    return content


def _rendered(text: str) -> str:
    # A legacy font draws letters for `, \\ and <, so there they are no markup.
    is_plain = font_of([text]) is not None
    parser = MarkdownIt("zero" if is_plain else "commonmark", {"maxNesting": MAX_NESTING + 2})
    parser.enable(["heading", "list"] if is_plain else ["table", "strikethrough"])
    tokens = parser.parse(text, references := dict[str, Any]())
    # The parser would silently leave out what is deeper.
    if any(token.level > MAX_NESTING for token in tokens):
        raise InputError(f"the file {TOO_DEEP}")
    return str(parser.renderer.render(tokens, parser.options, references))


def _yaml(text: str) -> Any:
    """Parse YAML with every value as text, as a CSV file's are: `007` and `no` stay as they are."""
    depth = aliases = 0
    for event in yaml.parse(text, yaml.BaseLoader):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        aliases += isinstance(event, yaml.AliasEvent)
        if depth >= MAX_NESTING:
            raise InputError(f"the front matter {TOO_DEEP}")
        if aliases > _MOST_ALIASES:
            raise InputError(f"the front matter has more than the limit of {_MOST_ALIASES} aliases")
    return yaml.load(text, yaml.BaseLoader)


def _plain(value: Any) -> Any:
    """Return TOML's values as text too, so that files of both kinds agree."""
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return str(value).lower() if isinstance(value, bool) else str(value)
