"""Rule bases that serve many series, as the pooled and the pretrained forecaster share them.

view          what rules see of a history: no units, no season, no level
windows       the pooled model's view, which holds the latest values themselves
season        the seasonal effects of histories of one length
summaries     the pretrained model's view, which suits any season length
base          the rules, and their forecasts and quantiles
explanation   each rule in words, and a forecast taken apart
storage       the rule base file
"""
