"""Run a page without a browser, press its buttons and read what it says."""


def ran(app):
    """Takes the app, or a widget of it that was just set."""
    app = app.run()
    assert [problem.value for problem in (*app.exception, *app.error)] == []
    return app


def said(app):
    return " ".join(part.value for part in (*app.markdown, *app.caption)).replace("\\", "")


def press(app, label):
    next(button for button in app.button if button.label.replace("\\", "").startswith(label)).click()
    return ran(app)


def unfolded(app, key):
    """The tests' stand-in for a browser forgets that a fold is open, so this goes before each run."""
    app.session_state[key] = True
    return app


def open_every_chapter(app):
    buttons = ran(app.switch_page("pages/how_it_works.py")).main.button
    chapters = [button.label for button in buttons if (button.key or "").startswith("lesson.")]
    assert len(chapters) > 3
    for chapter in chapters:
        app.session_state["lesson.at"], app.session_state["lesson.details"] = (chapter, 0), True
        assert bool(ran(app).latex) == (chapter != "Tasks")
