"""The public Python names. Once a name has been released here, it must keep working."""

import anylipi

# Each module's names, with the commonest first.
PUBLIC = {
    "anylipi": ["connect", "Index", "Results", "Hit", "Match", *anylipi.__all__],
    "anylipi.relevance": ["evaluate", "tune", "convert_judgments", "find_misses", "write_run"],
    "anylipi.files": [
        *("read_records", "read_queries", "read_pairs", "read_rows", "read_lines", "Rejected")
    ],
    "anylipi.analyzer": ["analyze", "repair", "silpa_soundex"],
    "anylipi.similarity": [
        *("compare", "compare_all", "Lexicon", "read_word_list", "feature_similarity"),
        *("xrphonetic_similarity", "xrphonetic_edit", "silpa_compare", "SilpaResult"),
        *("analyze", "silpa_soundex"),
    ],
    "anylipi.transliteration": ["alternatives"],
    "anylipi.transliteration.mining": ["mine", "read_aligned"],
    "anylipi.mappings.in_cluster": ["index_template", "search_template", "analysis_settings"],
    "anylipi.engine": ["LocalEngine"],
    "anylipi.errors": ["AnylipiError", "ClusterError", "InputError"],
}


def public_names() -> list[str]:
    """Return each name once, as `module:name`."""
    return list({f"{module}:{name}": None for module, names in PUBLIC.items() for name in names})
