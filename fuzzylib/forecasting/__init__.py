"""Time: forecasters, their baselines and their evaluation.

core           what every forecaster shares; ``core/one_series.py`` is the place to start
repairs        leading zeros, outliers, shocks, shifts; forecasts that diverge or turn negative
classical      the baselines, seasonal adjustment, Theta, ETS and ARIMA
lagged         any regressor, on a series' own past
fuzzy_series   fuzzy time series, and the seasonal method
rules          rule bases that serve many series: what they see, say and save
pooled         such rules, fitted to your own series
pretrained     such rules, learned once from other people's
automatic      a contest among the methods, and the blend of its winners
"""
