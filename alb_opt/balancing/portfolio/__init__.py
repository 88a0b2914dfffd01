"""The methods. Each file here declares some as its `METHODS`, and the scheduler finds them."""
