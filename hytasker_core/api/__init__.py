"""What `hytasker_core` offers; import it from there.

The commands and pages call the same entries. They read files with reports and questions of their own, so in place of
a plain argument they may give what they have read: a `Trial`, a `Town`, a `CampaignDay`. Such a caller gets no Python
warnings, and takes the engine's own objects from the result's underscored fields. All of that is private.
"""
