"""Several experts, and how their forecasts are combined."""
