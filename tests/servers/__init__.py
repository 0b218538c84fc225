"""Real servers for the tests, and stand-ins for faults that real ones cannot give."""
