"""The independent checker. It shares no code with the methods that it checks."""
