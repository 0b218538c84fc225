PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;

CREATE TABLE searches (
    number INTEGER PRIMARY KEY,
    -- The text in the form that all its cases share, and as it was typed.
    key TEXT,
    text TEXT,
    options TEXT,
    -- Those of the options that can make a query fail which would otherwise not.
    limits TEXT,
    -- Whether it was a search as you type, and whether its last word may then be unfinished.
    is_typing INTEGER,
    is_prefix INTEGER,
    -- What events call it.
    id TEXT,
    session TEXT,
    -- In seconds.
    time REAL,
    -- The hits of earlier pages.
    skipped INTEGER,
    -- What it found: 'hits', 'guesses' or 'nothing'. NULL if the log does not say.
    outcome TEXT
);

-- The documents that each search showed.
CREATE TABLE hits (search INTEGER, document TEXT, position INTEGER, views INTEGER, clicks INTEGER);

-- Hits that know their search only by its id, until `join.sql` moves them to `hits`. A position is
-- that of an impression, in a search's list of hits, or of a click.
CREATE TABLE events (
    id TEXT,
    document TEXT,
    seen_at INTEGER,
    listed_at INTEGER,
    clicked_at INTEGER,
    clicks INTEGER
);
