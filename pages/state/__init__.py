"""What a visitor holds between runs of a page. Each thing has a type and a module, and `Session` holds one of each.

The modules `data_changes`, `scenario_changes`, `street_loading` and `trials` act on several of these things at once.
"""
