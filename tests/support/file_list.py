"""Use and read the Data page's list of files, without a browser."""

import re

from tests.support.app_runs import new_app

ROLES = ("calls", "towers", "streets")
_LINE = re.compile(r"\*\*(.*)\*\*  \n:small\[:\w+\[\S+ (.*?)\](.*)\]")


def data_page():
    """The Data page of a new visitor, whose comparisons are small."""
    app = new_app(v="2", sample="town", methods="opp", rounds="1", tasks="3", workers="4")
    return run(app.switch_page("pages/data.py"))


def run(app):
    """Run the app, or that of a widget which was just set. It may show errors, but not crash."""
    app = app.run()
    assert not app.exception, [(problem.value, problem.stack_trace) for problem in app.exception]
    return app


def plain(markdown):
    """Text without Markdown's escapes, and without the invisible joiners that keep it from becoming a link."""
    return markdown.replace("\\", "").replace("\u2060", "")


def give(app, role, files):
    """Drop files together in a role's box. `files` has their contents by name."""
    uploads = []
    for name, content in files.items():
        uploads.append((name, content if isinstance(content, bytes) else content.encode(), "text/plain"))
    box = app.file_uploader[ROLES.index(role)]
    return run(box.set_value(uploads if role == "calls" else uploads[0]))


def lines(app):
    """Each line of the list, as the file's role, its name and the words for its state."""
    found = [_LINE.fullmatch(plain(text.value)) for text in app.markdown]
    roles = [button.key.split("-")[1] for button in app.button if button.label == "Remove"]
    return [(role, line[1], line[2] + line[3]) for role, line in zip(roles, filter(None, found), strict=True)]


def states(app):
    """The words for each file's state, by its name."""
    return {name: state for _, name, state in lines(app)}


def press_beside(app, name, label):
    """Press Replace or Remove on a file's line."""
    position = [line[1] for line in lines(app)].index(name)
    key = [button.key for button in app.button if button.label == "Remove"][position]
    return run(app.button(key=key.replace("remove", label.lower())).click())


def click(app, label):
    """Press the first button with this label."""
    return run(next(button for button in app.button if plain(button.label) == label).click())


def rename(app, name):
    """Type a name for the data in use."""
    return run(next(box for box in app.text_input if box.label == "Name in captions").set_value(name))


def title(app):
    """What the Data page calls the data in use."""
    return next(plain(header.value)[8:] for header in app.header if plain(header.value).startswith("In use: "))
