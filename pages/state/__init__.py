"""What a visitor holds between runs of a page. Each part of it has a class, and `Session` holds one of each.

The modules named `…_changes` and `…_loading`, `file_list` and `trials` act on several of these parts at once.
"""
