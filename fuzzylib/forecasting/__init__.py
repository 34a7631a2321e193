"""Time: forecasters, their baselines and their evaluation."""
