"""What a visitor holds between runs of a page. Each part of it has a class, and `Session` holds one of each.

The modules `data_changes`, `scenario_changes`, `street_loading` and `trials` act on several of these parts at once.
"""
