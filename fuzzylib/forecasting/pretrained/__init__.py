"""Rules that were learned once, from other series, and forecast without a fit.

examples     cutting series into stretches of history, each with some later values
descent      the pinball loss of a rule base, and its gradient
training     Adam on that loss, while each rule gives up most of its conditions
forecaster   the public class
batch        the same forecasts for a whole long frame, by blocks of series
rules.json   the rules that are shipped, which ``pretraining/`` makes
"""
