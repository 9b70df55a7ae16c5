"""What the Data page shows in a browser."""


def says(visitor, words):
    """Wait until the page shows these words."""
    visitor.until(lambda: words in visitor.text())
    return visitor


def count(visitor, label):
    """The number that the page shows under a label, such as "Towers"."""
    metric = visitor.page.get_by_test_id("stMetric").filter(has_text=label)
    return int(metric.get_by_test_id("stMetricValue").inner_text().replace(",", ""))


def file(name, content):
    """A file to upload, from its text or its bytes."""
    return {"name": name, "mimeType": "text/csv", "buffer": content if isinstance(content, bytes) else content.encode()}


def give_role(visitor, column, role):
    """Choose a role above a column of the first rows."""
    visitor.page.get_by_label(f"Role of {column}", exact=True).select_option(role)
    return visitor.settle()


def roles(visitor):
    """What each column of the first rows is taken for, by its name. Those that are not used are left out."""
    choosers = visitor.page.locator("select[data-column]").all()
    shown = {chooser.get_attribute("aria-label")[8:]: chooser.input_value() for chooser in choosers}
    return {column: role for column, role in shown.items() if role != "Not used"}
