"""From what a user passes to the frame that comes back. The data flow down this list.

frames        long frames, polars frames, and the record of filled gaps
history       one series, checked once
drivers       other columns, matched to its times
forecaster    the base class: the public calls, and the hooks that a method fills in
method        the one interface through which everything else uses those hooks
one_series    prepare, fit, forecast, add intervals
many_series   the same for each series of a long frame
panel         a long frame as whole arrays, for a method that takes many series at once
intervals     rehearsals on the history, which give past errors
conformal     from past errors to the widths of intervals
backtesting   forecasts from cutoffs that move forward

The methods share three tools: ``lags``, ``seasons`` and ``effects``.
"""
