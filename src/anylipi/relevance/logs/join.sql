-- Some logs count positions from 0.
UPDATE hits SET position = position + 1 WHERE (SELECT min(position) FROM hits) = 0;
UPDATE events SET seen_at = seen_at + 1, clicked_at = clicked_at + 1
WHERE (SELECT min(coalesce(seen_at, clicked_at)) FROM events) = 0;

-- An event may repeat its search's text. Keep one search for each id, with its outcome if any has.
DELETE FROM searches WHERE number IN (
    SELECT number FROM (
        SELECT number, row_number() OVER (PARTITION BY id ORDER BY outcome IS NULL, number) AS copy
        FROM searches WHERE id IS NOT NULL
    ) WHERE copy > 1
);

-- A hit is one view of its search, and has one click at most.
CREATE INDEX searches_by_id ON searches (id) WHERE id IS NOT NULL;
INSERT INTO hits
SELECT number, document, coalesce(min(seen_at), min(listed_at), min(clicked_at)), 1, max(clicks)
FROM events JOIN searches USING (id) GROUP BY number, document;
DROP TABLE events;

CREATE TABLE clicked (search INTEGER PRIMARY KEY);
INSERT INTO clicked SELECT DISTINCT search FROM hits WHERE clicks;

-- A search as you type that was only on the way to the next is not one that a person meant: the next
-- goes on from it or came within a second, or it is what deleting left of the last. The page also
-- follows a finished query that has no sure hit with the same query as a prefix. Those are one search.
DELETE FROM searches WHERE number NOT IN clicked AND number IN (
    SELECT number FROM (
        SELECT
            number,
            is_typing,
            is_typing AND lag(key) OVER visit IS key AND NOT lag(is_typing) OVER visit AS is_retry,
            lead(is_typing) OVER visit AND lead(key) OVER visit = key AS is_retried,
            substr(lead(key) OVER visit, 1, length(key)) = key AS is_continued,
            lag(key) OVER visit != key AND instr(lag(key) OVER visit, key) = 1 AS is_remnant,
            lead(time) OVER visit - time < 1 AS is_brief
        FROM searches WHERE session IS NOT NULL AND NOT skipped
        WINDOW visit AS (PARTITION BY session ORDER BY time, number)
    ) WHERE CASE
        WHEN is_typing THEN NOT is_retry AND (is_continued OR is_brief OR is_remnant)
        ELSE is_retried
    END
);
