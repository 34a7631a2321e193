"""The automatic choice.

catalogue    the methods that enter
slow         those of them that enter only for long series
contest      their errors on rolling origins, and the weights that follow
blend        the winners' weighted mean, which no one of them can wreck
forecaster   those steps in order
"""
