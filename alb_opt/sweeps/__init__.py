"""How many stations each cycle time of a range needs."""
