"""The compiled transducer: its file, and searches through it. Needs only the standard library."""
