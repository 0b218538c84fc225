"""From bytes to text: streams, encodings, and text that an earlier mistake damaged."""
