"""Stage 4: marks a query's terms in each hit, and cuts its text into fragments."""
